"""Times of day that are bare numbers: hours, numbered intervals, minutes or HHMM."""

from typing import NamedTuple

import numpy as np

from metering.reading.answers import Stamps
from metering.reading.channel import Integers
from metering.reading.errors import Unreadable
from metering.reading.timing.records import ABSENT
from rulebook.load import HOUR_SECONDS

LONGEST_DAY_HOURS = 25
INTERVAL_MINUTES = (60, 30, 15, 10, 5, 1)


class Counted(NamedTuple):
    seconds: Integers
    # The edge that the numbering itself shows.
    edge: Stamps | None = None


def counted_clocks(
    numbers: Integers, *, minutes: Integers, lines: Integers, hours: bool, stated: Stamps | None
) -> Counted:
    """Seconds into the day. `hours` is whether the heading calls the numbers hours."""
    distinct = np.unique(numbers)
    highest = int(distinct[-1])
    if highest > LONGEST_DAY_HOURS and len(distinct) > 1 and not (distinct % 5).any():
        if highest <= 2500 and (distinct % 100 < 60).all():
            return Counted(numbers // 100 * HOUR_SECONDS + numbers % 100 * 60)
        if highest <= LONGEST_DAY_HOURS * 60:
            return Counted(numbers * 60)
    if highest > 300 and (distinct % 100 < 60).all() and highest <= 2500:
        return Counted(numbers // 100 * HOUR_SECONDS + numbers % 100 * 60)
    # Intervals are numbered without a break, so a stray large number is a fault.
    last = int(distinct[np.argmax(np.diff(distinct, append=2**31) > LONGEST_DAY_HOURS // 2)])
    fitting = [each for each in INTERVAL_MINUTES if last <= LONGEST_DAY_HOURS * 60 // each]
    length = 60 if not fitting or (hours and last < 46) else fitting[0]
    if (stray := numbers > LONGEST_DAY_HOURS * 60 // length).any():
        raise Unreadable(
            f"Line {lines[stray.argmax()]}: {numbers[stray.argmax()]} is not an hour or an "
            "interval of the day."
        )
    from_one = distinct[0] > 0 and (
        highest * length >= 24 * 60 or (distinct[0] == 1 and stated is None)
    )
    if (minutes != ABSENT).any():
        return _with_minutes(numbers, minutes, from_one=from_one or stated is Stamps.END)
    return Counted(numbers * length * 60, Stamps.END if from_one else None)


def _with_minutes(hours: Integers, minutes: Integers, *, from_one: bool) -> Counted:
    distinct = np.unique(minutes)
    if distinct[0] == 1 and distinct[-1] in (2, 4, 6, 12):
        minutes = minutes * (60 // distinct[-1])
    # Hour 24 with only minute 0 is the midnight that ends a plain clock's day.
    plain_midnight = (hours == 0).any() or (len(distinct) > 1 and _only_on_the_hour(hours, minutes))
    first_hour = int(from_one and not plain_midnight)
    seconds = (hours - first_hour) * HOUR_SECONDS + minutes * 60
    if minutes.max() == 60:
        return Counted(seconds, Stamps.END)
    return Counted(seconds, Stamps.START if first_hour else None)


def _only_on_the_hour(hours: Integers, minutes: Integers) -> bool:
    last = minutes[hours == 24]
    return bool(len(last)) and not last.any()
