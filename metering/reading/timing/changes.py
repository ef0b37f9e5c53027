"""When a zone's clocks change, as arrays can use it."""

from datetime import UTC, datetime, timedelta, tzinfo
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.channel import Integers

WEEK_SECONDS = 7 * DAY_SECONDS
# Changes are looked for, and remembered, about a year at a time.
STRETCH_SECONDS = 52 * WEEK_SECONDS


class Change(NamedTuple):
    epoch: int
    before: int
    after: int

    @property
    def skips(self) -> bool:
        return self.after > self.before

    @property
    def shift(self) -> int:
        return abs(self.after - self.before)

    @property
    def opens(self) -> int:
        """The wall time at which the skipped or repeated hour begins."""
        return self.epoch + min(self.before, self.after)

    @property
    def closes(self) -> int:
        return self.opens + self.shift


def offset_at(zone: tzinfo, epoch: int) -> int:
    moment = datetime.fromtimestamp(0, UTC) + timedelta(seconds=epoch)
    return int((moment.astimezone(zone).utcoffset() or timedelta()).total_seconds())


def standard_offset(zone: tzinfo, epoch: int) -> int:
    return min(offset_at(zone, epoch + weeks * WEEK_SECONDS) for weeks in (-17, 0, 17))


def changes_near(zone: tzinfo, times: Integers) -> list[Change]:
    """The changes from two days before the first time to two days after the last."""
    low, high = int(times.min()) - 2 * DAY_SECONDS, int(times.max()) + 2 * DAY_SECONDS
    return [
        change
        for stretch in range(low // STRETCH_SECONDS, high // STRETCH_SECONDS + 1)
        for change in _changes(zone, stretch)
        if low <= change.epoch <= high
    ]


def offsets(zone: tzinfo, times: Integers, *, wall: bool = False) -> Integers:
    """The offset at each time. A wall time that is skipped or repeated takes the earlier one."""
    changes = changes_near(zone, times)
    first = changes[0].before if changes else offset_at(zone, int(times[0]))
    edges = [change.closes if wall else change.epoch for change in changes]
    table = np.array([first, *(change.after for change in changes)])
    return np.asarray(table[np.searchsorted(edges, times, side="right")])


@lru_cache(maxsize=1 << 10)
def _changes(zone: tzinfo, stretch: int) -> list[Change]:
    found = []
    for low in range(stretch * STRETCH_SECONDS, (stretch + 1) * STRETCH_SECONDS, WEEK_SECONDS):
        high = low + WEEK_SECONDS
        before, after = offset_at(zone, low), offset_at(zone, high)
        if before != after:
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if offset_at(zone, middle) == before else (low, middle)
            found.append(Change(high, before, after))
    return found
