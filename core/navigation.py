"""The menus. Each app adds its own entries at start-up."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from functools import cache, partial
from typing import Any

from django.http import HttpRequest
from django.urls import reverse

from core import notices


@dataclass(frozen=True)
class Entry:
    label: str
    url_name: str
    # In a submenu, what is of no one market comes last, unless this is negative.
    order: int
    shown_to: Callable[[Any], bool] = lambda user: True
    # Its name. The label carries it for somebody whose menu has several markets' entries.
    market: str = ""


@dataclass(frozen=True)
class Area:
    """In the main menu it leads to the first entry of its submenu that the user is offered."""

    label: str
    submenu: str
    order: int


_main: list[Entry | Area] = []
_submenus: defaultdict[str, list[Entry]] = defaultdict(list)


def add(entry: Entry | Area, *, under: str = "") -> None:
    """A template finds the entries `under` a name in `submenus`."""
    if under:
        assert isinstance(entry, Entry)
        _submenus[under].append(entry)
    else:
        _main.append(entry)


def context(request: HttpRequest) -> dict[str, Any]:
    """Functions, which the template calls, so that a page without the menu makes no query."""
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {}

    @cache
    def submenu(name: str) -> list[dict[str, Any]]:
        shown = [each for each in _submenus[name] if each.shown_to(user)]
        shown.sort(key=lambda each: (not each.market and each.order >= 0, each.market, each.order))
        several = len({each.market for each in shown if each.market}) > 1
        return [_link(each, request.path, with_market=several) for each in shown]

    def menu() -> list[dict[str, Any]]:
        links = []
        for each in sorted(_main, key=lambda each: each.order):
            if isinstance(each, Entry):
                links += [_link(each, request.path)] if each.shown_to(user) else []
            elif pages := submenu(each.submenu):
                current = any(page["current"] for page in pages)
                links.append({"label": each.label, "url": pages[0]["url"], "current": current})
        return links

    return {
        "menu": menu,
        "submenus": {name: partial(submenu, name) for name in _submenus},
        "unread_notices": lambda: notices.visible_to(user).filter(read_at=None).count(),
    }


def _link(entry: Entry, path: str, *, with_market: bool = False) -> dict[str, Any]:
    url = reverse(entry.url_name)
    return {
        "label": entry.label,
        "market": entry.market if with_market else "",
        "url": url,
        "current": path == url if url == "/" else path.startswith(url),
    }
