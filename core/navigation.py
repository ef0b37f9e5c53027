"""The main menu. Each app adds its own entries at start-up."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from core import notices


@dataclass(frozen=True)
class Entry:
    label: str
    url_name: str
    order: int
    shown_to: Callable[[Any], bool] = lambda user: True


MAIN = "main"

_menus: defaultdict[str, list[Entry]] = defaultdict(list)


def add(entry: Entry, *, under: str = MAIN) -> None:
    """A template finds the entries under any other name in `submenus`."""
    _menus[under].append(entry)
    _menus[under].sort(key=lambda entry: entry.order)


def context(request: HttpRequest) -> dict[str, Any]:
    """Functions, which the template calls, so that a page without the menu makes no query."""
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {}

    def menu(name: str) -> list[dict[str, Any]]:
        links = [
            (each.label, reverse(each.url_name)) for each in _menus[name] if each.shown_to(user)
        ]
        return [
            {"label": label, "url": url, "current": _is_under(request.path, url)}
            for label, url in links
        ]

    return {
        "menu": partial(menu, MAIN),
        "submenus": {name: partial(menu, name) for name in _menus},
        "unread_notices": notices.visible_to(user).filter(read_at=None).count,
    }


def _is_under(path: str, url: str) -> bool:
    return path == url if url == "/" else path.startswith(url)
