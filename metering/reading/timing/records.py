"""Times as written, packed into records of whole numbers."""

import re
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from metering.reading.cells.dates import WrittenDate, parse_date
from metering.reading.cells.moments import Clock, Moment

ABSENT = -(2**31)
EDGE = np.dtype(
    [
        # The day under each `Order`.
        ("days", np.int32, 3),
        ("dotted", np.int32),
        ("clock", np.int32),
        ("numbered", np.int32),
        ("offset", np.int32),
        ("repeated", np.int32),
    ]
)
STAMP = np.dtype(
    [("at", EDGE), ("until", EDGE), ("minute", np.int32), ("local", np.int32), ("line", np.int32)]
)
NO_DATE = (ABSENT, ABSENT, ABSENT, 0)
NO_CLOCK = (ABSENT, 0, ABSENT, 0)
LEADING_DATE = re.compile(r" *\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}(?=[ T\0])")
MOST_SHORTCUTS = 10_000

# Records of `STAMP`, or of `EDGE`.
Records = NDArray[np.void]
Fields = tuple[int, ...]


class Shortcuts:
    """What follows a date is the same day after day, and so is parsed only once."""

    def __init__(self) -> None:
        self._after_date: dict[str, Fields] = {}

    def learn(self, text: str, fields: Fields) -> None:
        """`fields` opens with the date, and nothing else in it may depend on that date."""
        match = LEADING_DATE.match(text)
        date = _fields_of_date(match[0]) if match else None
        if match and date == fields[: len(NO_DATE)] and len(self._after_date) < MOST_SHORTCUTS:
            self._after_date[text[match.end() :]] = fields[len(NO_DATE) :]

    def fields(self, text: str) -> Fields | None:
        match = LEADING_DATE.match(text)
        if match and (rest := self._after_date.get(text[match.end() :])):
            date = _fields_of_date(match[0])
            return date and date + rest
        return None


@lru_cache(maxsize=1 << 14)
def _fields_of_date(text: str) -> Fields | None:
    date = parse_date(text.lower())
    return _date_fields(date) if date else None


def edge_fields(moment: Moment) -> Fields:
    date, clock = moment
    return (
        *(_date_fields(date) if date else NO_DATE),
        *(_clock_fields(clock) if clock else NO_CLOCK),
    )


def _date_fields(date: WrittenDate) -> Fields:
    return (*[ABSENT if day is None else day for day in date[:3]], date.dotted)


def _clock_fields(clock: Clock) -> Fields:
    value, numbered, offset, repeated, _ = clock
    return value, numbered, ABSENT if offset is None else offset, repeated
