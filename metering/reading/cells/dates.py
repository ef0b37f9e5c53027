"""Calendar dates, kept as written until the whole file shows whether day or month is first."""

import re
from datetime import date
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from metering.reading import limits

EPOCH_ORDINAL = date(1970, 1, 1).toordinal()
MONTHS = {
    name: number
    for number, names in enumerate(
        [
            "jan ene",
            "feb fév fev",
            "mar mär mrz mrt",
            "apr avr abr",
            "may mai mei",
            "jun",
            "jul",
            "aug aoû ago",
            "sep",
            "oct okt",
            "nov",
            "dec dez déc dic",
        ],
        1,
    )
    for name in names.split()
}
WEEKDAY = re.compile(r"\(?\b(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\b\.?\)?,?")
NUMERIC = re.compile(r"(\d{1,4})([-/.]) ?(\d{1,2})\2 ?(\d{1,4})\.?")
DAY_THEN_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th)?[-/. ]*([^\W\d]{3,9})[-/., ]*(\d{4}|\d\d)")
NAME_THEN_DAY = re.compile(r"([^\W\d]{3,9})[-/. ]*(\d\d?)(?:st|nd|rd|th)?[-/., ]+(\d{4}|\d\d)")
YEAR_THEN_NAME = re.compile(r"(\d{4})[-/. ]([^\W\d]{3,9})[-/. ](\d\d?)")


class Order(StrEnum):
    MONTH_FIRST = "month first"
    DAY_FIRST = "day first"
    YEAR_FIRST = "year first"


class WrittenDate(NamedTuple):
    """The day, counted from 1970, under each order in `Order`; None where it is no date."""

    month_first: int | None
    day_first: int | None
    year_first: int | None
    # False where the spelling leaves one way to read it, as in 2024-03-01 and 1 Mar 2024.
    needs_order: bool = False
    dotted: bool = False

    def day(self, order: Order) -> int | None:
        if order is Order.YEAR_FIRST:
            return self.year_first
        return self.day_first if order is Order.DAY_FIRST else self.month_first


def known_day(day: int | None) -> WrittenDate | None:
    return None if day is None else WrittenDate(day, day, day)


def day_number(year: int, month: int, day: int) -> int | None:
    if year < 100:
        year += 2000 if year < 70 else 1900
    if not limits.FIRST_YEAR <= year <= limits.LAST_YEAR:
        return None
    try:
        return date(year, month, day).toordinal() - EPOCH_ORDINAL
    except (ValueError, OverflowError):
        return None


@lru_cache(maxsize=1 << 14)
def parse_date(text: str) -> WrittenDate | None:
    """A date in lower-case text."""
    text = WEEKDAY.sub("", text).strip(" ,")
    if match := NUMERIC.fullmatch(text):
        return _numeric(match[1], match[3], match[4], dotted=match[2] == ".")
    if re.fullmatch(r"\d{8}", text):
        return _numeric(text[:4], text[4:6], text[6:]) or _numeric(text[:2], text[2:4], text[4:])
    if re.fullmatch(r"\d{6}", text):
        return _numeric(text[:2], text[2:4], text[4:])
    if match := DAY_THEN_NAME.fullmatch(text):
        return _named(year=match[3], month=match[2], day=match[1])
    if match := NAME_THEN_DAY.fullmatch(text):
        return _named(year=match[3], month=match[1], day=match[2])
    if match := YEAR_THEN_NAME.fullmatch(text):
        return _named(year=match[1], month=match[2], day=match[3])
    return None


def _named(*, year: str, month: str, day: str) -> WrittenDate | None:
    return known_day(day_number(int(year), MONTHS.get(month[:3], 0), int(day)))


def _numeric(first: str, second: str, third: str, *, dotted: bool = False) -> WrittenDate | None:
    a, b, c = int(first), int(second), int(third)
    if len(first) == 4:
        return known_day(day_number(a, b, c)) if a >= 100 else None
    if len(third) not in (2, 4) or (len(third) == 4 and c < 100):
        return None
    year_first = day_number(a, b, c) if len(first) == len(second) == len(third) == 2 else None
    days = day_number(c, a, b), day_number(c, b, a), year_first
    return WrittenDate(*days, True, dotted) if days != (None, None, None) else None
