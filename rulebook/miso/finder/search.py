"""What both finders share: every end time that a test could have, and the load around each.

Meters are taken one at a time, so memory doesn't grow with the size of an aggregation.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field

from rulebook import wording
from rulebook.errors import RuleError
from rulebook.load import HOUR_SECONDS, Load, Mark, Megawatts
from rulebook.miso.calendar import MARKET_ZONE, market_day, start_of_day
from rulebook.miso.parameters import MisoRules
from rulebook.periods import DAY, HOUR, Period
from rulebook.worksheet import Worksheet

NotificationHours = Annotated[float, Field(gt=0, le=24)]
TestCount = Annotated[int, Field(ge=1, le=20)]
TESTS_OFFERED = 5


@dataclass(frozen=True, kw_only=True)
class Search:
    """An array that a search gives has a value for each end time, and NaN where no test ends."""

    loads: Mapping[str, Load]
    # A test lies wholly within this, from its earliest start to the last reading that it holds.
    period: Period
    notice: timedelta
    hold: timedelta
    # The period widened to whole hours, which every meter's slots divide.
    grid: Period
    # From one end time to the next: all the meters must begin a reading together.
    step_seconds: int

    @classmethod
    def over(
        cls,
        work: Worksheet,
        *,
        loads: Mapping[str, Load],
        notification_hours: float,
        earliest: datetime | None,
        latest: datetime | None,
        rules: MisoRules,
    ) -> Self:
        notice = timedelta(seconds=round(notification_hours * HOUR_SECONDS))
        period = _period(loads, notice=notice, earliest=earliest, latest=latest)
        work.step(f"Searched the readings of {wording.count(len(loads), 'asset')}", _span(period))
        work.step("Notification time", wording.count(notification_hours, "hour"))
        return cls(
            loads={meter: loads[meter] for meter in sorted(loads)},
            period=period,
            notice=notice,
            hold=timedelta(minutes=work.parameter(rules.test_duration_minutes)),
            grid=Period(_whole_hour(period.start), _whole_hour(period.end) + HOUR),
            step_seconds=math.lcm(*(load.slot_seconds for load in loads.values())),
        )

    def assets(self) -> Iterator[Load]:
        return map(self._on_grid, self.loads.values())

    def total(self) -> Load:
        """The summed load. A reading of it begins only where every asset begins one."""
        slot_seconds = math.gcd(*(load.slot_seconds for load in self.loads.values()))
        slots = self.grid.duration // timedelta(seconds=slot_seconds)
        mw, marks = np.zeros(slots), np.zeros(slots, np.uint8)
        for asset in self.assets():
            fine = asset.refined(slot_seconds)
            mw += fine.mw
            marks |= fine.marks
        return Load("Total", int(self.grid.start.timestamp()), slot_seconds, mw, marks)

    def start_loads(self, load: Load) -> Megawatts:
        """The highest reading that begins within the notification time before each end."""
        width = self.notice // load.slot
        if not width:
            return self._at_ends(np.full(len(load.mw), np.nan), load)
        earlier = np.concatenate([np.full(width, np.nan), _beginnings(load)[:-1]])
        return self._at_ends(_running(np.fmax, earlier, width=width), load)

    def end_loads(self, total: Load) -> Megawatts:
        """The highest total while the test is held from each end."""
        width = math.ceil(self.hold / total.slot)
        padded = np.concatenate([total.mw, np.full(width - 1, np.nan)])
        held = _running(np.maximum, padded, width=width)
        return self._at_ends(np.where(np.isnan(_beginnings(total)), np.nan, held), total)

    def start_before(self, end: datetime, load: Load) -> datetime:
        """When the highest reading began. Of equals the latest, which needs the least notice."""
        first = max(end - self.notice, self.period.start)
        window = load.between(end - (end - first) // load.slot * load.slot, end)
        return end - (int(np.nanargmax(_beginnings(window)[::-1])) + 1) * load.slot

    def best_ends(self, *scores: Megawatts, count: int) -> list[datetime]:
        """The ends with the highest scores, by each score in turn, and of equals the earliest."""
        remaining = ~np.isnan(scores[0])
        if not remaining.any():
            raise RuleError(self._why_there_is_none())
        ends: list[datetime] = []
        while len(ends) < count and remaining.any():
            best = np.flatnonzero(remaining)
            for score in scores:
                best = best[score[best] == score[best].max()]
            ends.append(self.grid.start + timedelta(seconds=int(best[0]) * self.step_seconds))
            remaining &= ~self._rivals(ends[-1])
        return ends

    def _rivals(self, end: datetime) -> NDArray[np.bool_]:
        """The ends on the same day, and those across midnight that could be the same shutdown."""
        after = (end - self.grid.start).total_seconds()
        midnight = (start_of_day(market_day(end)) - self.grid.start).total_seconds()
        seconds = np.arange(0, self.grid.duration.total_seconds(), self.step_seconds)
        same_day = (seconds >= midnight) & (seconds < midnight + DAY.total_seconds())
        return same_day | (np.abs(seconds - after) < self.notice.total_seconds())

    def _on_grid(self, load: Load) -> Load:
        first = self.period.start + (self.grid.start - self.period.start) % load.slot
        last = self.period.end - (self.period.end - self.grid.start) % load.slot
        return load.between(first, last).between(self.grid.start, self.grid.end)

    def _at_ends(self, values: Megawatts, load: Load) -> Megawatts:
        return values[:: self.step_seconds // load.slot_seconds]

    def _why_there_is_none(self) -> str:
        for asset in self.assets():
            if np.isnan(asset.mw).all():
                return f"Meter {asset.meter} has no readings from {_span(self.period)}."
            if np.isnan(self.start_loads(asset) + self._at_ends(_beginnings(asset), asset)).all():
                return (
                    f"Meter {asset.meter} has no two readings within "
                    f"{wording.count(self.notice / HOUR, 'hour')} of each other, so it can't "
                    "show a test. It needs shorter intervals or a longer notification time."
                )
        return f"At no time from {_span(self.period)} has every meter a start and its end readings."


def _period(
    loads: Mapping[str, Load],
    *,
    notice: timedelta,
    earliest: datetime | None,
    latest: datetime | None,
) -> Period:
    """The part of the period asked for in which a test could have every meter's readings."""
    if earliest and latest and latest <= earliest:
        raise RuleError("search_until: this must be after search_from.")
    for meter in sorted(loads):
        load = loads[meter]
        if max(load.start, earliest or load.start) >= min(load.end, latest or load.end):
            raise RuleError(f"Meter {meter} has no readings in the period to be searched.")
    first = min(load.start for load in loads.values())
    first = max(first, max(load.start for load in loads.values()) - notice, earliest or first)
    last = min(load.end for load in loads.values())
    last = min(last, latest or last)
    if first >= last:
        raise RuleError("The meters' readings have no time in common, so they can't share a test.")
    return Period(first.astimezone(MARKET_ZONE), last.astimezone(MARKET_ZONE))


def _beginnings(load: Load) -> Megawatts:
    """Each reading's demand in the slot where it begins, and NaN elsewhere."""
    return np.where(load.marks & np.uint8(Mark.CONTINUED), np.nan, load.mw)


def _running(highest: np.ufunc, values: Megawatts, *, width: int) -> Megawatts:
    """The highest of each run of so many values. Each pass doubles the run that is covered."""
    covered = 1
    while covered < width:
        shift = min(covered, width - covered)
        values = highest(values[:-shift], values[shift:])
        covered += shift
    return values


def _whole_hour(instant: datetime) -> datetime:
    return instant.replace(minute=0, second=0, microsecond=0)


def _span(period: Period) -> str:
    return f"{period.start:%Y-%m-%d %H:%M} to {wording.instant(period.end)}"
