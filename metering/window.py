"""The days that a meter's page shows, and the ways to move from them."""

from dataclasses import dataclass
from datetime import date
from itertools import pairwise
from math import ceil
from typing import Self
from urllib.parse import urlencode

from django.utils import timezone

from core.templatetags import figures
from rulebook.periods import DAY, Period, add_months

# Three years, which keeps the drawing quick for one-minute readings too.
MOST_DAYS = 1096
ZOOM = 3


@dataclass(frozen=True)
class Window:
    """Whole days in the portal's time zone, the last one included."""

    first: date
    last: date

    @classmethod
    def around(cls, period: Period) -> Self:
        local = Period(timezone.localtime(period.start), timezone.localtime(period.end))
        return cls(local.first_day, local.last_day)

    def __str__(self) -> str:
        return " to ".join(dict.fromkeys(map(figures.day, (self.first, self.last))))

    @property
    def days(self) -> int:
        return (self.last - self.first).days + 1

    @property
    def period(self) -> Period:
        return Period.of_days(self.first, self.last, zone=timezone.get_current_timezone())

    @property
    def query(self) -> str:
        return urlencode({"first": self.first, "last": self.last})

    def within(self, bounds: "Window") -> "Window":
        """The days that both hold, or else the nearest day. Of too many, the latest."""
        first, last = (min(max(day, bounds.first), bounds.last) for day in (self.first, self.last))
        return Window(max(first, last - (MOST_DAYS - 1) * DAY), last)

    def moves(self, bounds: "Window") -> dict[str, "Window | None"]:
        """By the words on each button. None for a move that leads nowhere new."""
        targets = {
            "Earlier": self._moved(days=self.days, by=-self.days, bounds=bounds),
            "Later": self._moved(days=self.days, by=self.days, bounds=bounds),
            "Zoom in": self._moved(days=ceil(self.days / ZOOM), bounds=bounds),
            "Zoom out": self._moved(days=self.days * ZOOM, bounds=bounds),
            "Show all": bounds.within(bounds),
        }
        return {words: None if to == self else to for words, to in targets.items()}

    def parts(self) -> list["Window"]:
        """What a click on the chart zooms to: months, then weeks, then days."""
        days = [self.first + n * DAY for n in range(1, self.days)]
        if self.last >= add_months(self.first, 3):
            days = [day for day in days if day.day == 1]
        elif self.days > 14:
            days = [day for day in days if day.weekday() == 0]
        edges = [self.first, *days, self.last + DAY] if days else []
        return [Window(first, following - DAY) for first, following in pairwise(edges)]

    def _moved(self, *, days: int, by: int = 0, bounds: "Window") -> "Window":
        days = min(days, bounds.days, MOST_DAYS)
        first = self.first + (by + (self.days - days) // 2) * DAY
        first = min(max(first, bounds.first), bounds.last - (days - 1) * DAY)
        return Window(first, first + (days - 1) * DAY)
