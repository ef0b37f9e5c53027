"""The main menu. Each app adds its own entries at start-up."""

from collections.abc import Callable
from dataclasses import dataclass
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


_entries: list[Entry] = []


def add(entry: Entry) -> None:
    _entries.append(entry)
    _entries.sort(key=lambda entry: entry.order)


def context(request: HttpRequest) -> dict[str, Any]:
    """Functions, which the template calls, so that a page without the menu makes no query."""
    user = getattr(request, "user", None)
    if user is None or not user.is_authenticated:
        return {}

    def menu() -> list[dict[str, Any]]:
        links = [
            (entry.label, reverse(entry.url_name)) for entry in _entries if entry.shown_to(user)
        ]
        return [
            {"label": label, "url": url, "current": _is_under(request.path, url)}
            for label, url in links
        ]

    return {"menu": menu, "unread_notices": notices.visible_to(user).filter(read_at=None).count}


def _is_under(path: str, url: str) -> bool:
    return path == url if url == "/" else path.startswith(url)
