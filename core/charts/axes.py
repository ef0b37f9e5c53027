"""Round numbers and round times for an axis."""

import math
from collections.abc import Iterator
from datetime import datetime, timedelta

from django.utils import dateformat, timezone

MOST_TIME_TICKS = 9
_MINUTE_STEPS = (15, 30, 60, 120, 180, 360, 720, 1440, 2880, 5760, 10080, 20160)


def value_ticks(low: float, high: float) -> list[float]:
    """About five round values, from at or below `low` to above `high`."""
    rough = (high - low) / 5 or 0.2
    magnitude = 10.0 ** math.floor(math.log10(rough))
    step = next(size * magnitude for size in (1, 2, 5, 10) if size * magnitude >= rough)
    return [n * step for n in range(math.floor(low / step), math.floor(high / step) + 2)]


def time_ticks(start: datetime, end: datetime) -> list[tuple[datetime, str]]:
    start = timezone.localtime(start)
    minutes = (end - start) / timedelta(minutes=1)
    step = next((step for step in _MINUTE_STEPS if minutes / step <= MOST_TIME_TICKS), None)
    midnight = start.replace(hour=0, minute=0, second=0, microsecond=0)
    if step is None:
        every = math.ceil(minutes / 1440 / 30.5 / MOST_TIME_TICKS)
        months = [month for month in _months(midnight, end) if month >= start]
        return [(month, dateformat.format(month, "M Y")) for month in months[::every]]
    count = int((end - midnight) / timedelta(minutes=step)) + 1
    ticks = (midnight + timedelta(minutes=n * step) for n in range(count))
    return [(tick, _label(tick)) for tick in ticks if tick >= start]


def _label(tick: datetime) -> str:
    return dateformat.format(tick, "H:i" if tick.hour or tick.minute else "M j")


def _months(start: datetime, end: datetime) -> Iterator[datetime]:
    month = start.replace(day=1)
    while month <= end:
        yield month
        month = (month + timedelta(days=32)).replace(day=1)
