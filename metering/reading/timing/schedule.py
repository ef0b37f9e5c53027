"""Reads a timetable as a whole: which days, which times, and which edge they mark."""

import re
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from metering.reading.answers import Stamps
from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.channel import Flags, Integers
from metering.reading.errors import WrongKind
from metering.reading.findings import Findings
from metering.reading.layout.time_roles import HOUR
from metering.reading.runs import too_coarse
from metering.reading.timing.counting import Counted, counted_clocks
from metering.reading.timing.lengths import commonest_step, snapped
from metering.reading.timing.order import date_order
from metering.reading.timing.records import ABSENT, Records
from metering.reading.timing.timetable import Timetable
from rulebook.load import HOUR_SECONDS


class Shape(NamedTuple):
    """What the times themselves show about the edge that they mark."""

    edge: Stamps
    evidence: str
    # False where a file of starts could look the same by chance.
    certain: bool = True
    # True where the times can be read no other way, whatever a heading calls them.
    binding: bool = False


@dataclass(frozen=True, eq=False, kw_only=True)
class Schedule:
    """Arrays with an item for each time in use. `places` leads to them from a timetable's codes."""

    places: Integers
    # Seconds since 1970 on the clock that the file is written in.
    wall: Integers
    midnight: Integers
    # `ABSENT` where the file gives none.
    offset: Integers
    local_offset: Integers
    # To the end that is written beside it, or 0.
    length: Integers
    repeated: Flags
    lines: Integers
    # Whether intervals are counted through the day, and so may run on through a clock change.
    counted: bool
    step: int
    shape: Shape | None


def schedule(timetable: Timetable, *, used: Flags, findings: Findings) -> Schedule:
    stamps = timetable.stamps[used]
    at = stamps["at"]
    _refuse_bare_dates(at)
    order = date_order(stamps, findings)
    midnight = at["days"][:, order].astype(np.int64) * DAY_SECONDS
    clock, numbering = _clocks(stamps, "at", timetable)
    _refuse_seconds(midnight + clock)
    ends_in_59 = bool((clock % 60 == 59).all())
    clock = _to_the_minute(snapped(clock, midnight=midnight))
    length = np.zeros(len(stamps), np.int64)
    if (has_end := stamps["until"]["clock"] != ABSENT).any():
        clock -= 60 * bool((clock % 300 == 60).all())
        length[has_end] = _lengths(stamps[has_end], clock[has_end], order, timetable)
        shape: Shape | None = Shape(Stamps.START, "an end is written beside each", binding=True)
    else:
        short = bool((clock % 300 == 240).all()) and timetable.stated_edge is not Stamps.START
        clock += 60 * short
        late = _late_midnights(midnight, clock)
        clock[late] = DAY_SECONDS
        shape = (
            Shape(numbering, "hours or intervals are numbered from 1", binding=True)
            if numbering
            else _shape(midnight, clock, inclusive=short or ends_in_59)
        )
    local = stamps["local"].astype(np.int64)
    local_offset = (local - at["clock"] + 11 * HOUR_SECONDS) % DAY_SECONDS - 11 * HOUR_SECONDS
    return Schedule(
        places=np.cumsum(used) - 1,
        wall=midnight + clock,
        midnight=midnight,
        offset=at["offset"].astype(np.int64),
        local_offset=np.where(local == ABSENT, ABSENT, local_offset),
        length=length,
        repeated=at["repeated"].astype(np.bool_),
        lines=stamps["line"].astype(np.int64),
        counted=bool(at["numbered"].any() or timetable.plan.labels or clock.max() > DAY_SECONDS),
        step=commonest_step(midnight + clock),
        shape=shape,
    )


def _refuse_bare_dates(at: Records) -> None:
    if (at["clock"] != ABSENT).any():
        return
    spacings = [
        float(np.median(np.diff(np.unique(days)))) if len(np.unique(days)) > 1 else 1
        for days in at["days"].T
        if (days != ABSENT).all()
    ]
    # The first of each month, read the other way round, is a run of at most twelve days.
    monthly = [spacing for spacing in spacings if 27 <= spacing <= 35]
    raise too_coarse(min(monthly or spacings or [1]) * DAY_SECONDS)


def _refuse_seconds(wall: Integers) -> None:
    steps = np.diff(np.unique(wall))
    if len(steps) > 2 and np.quantile(steps, 0.75) < 45:
        raise WrongKind.holding("readings less than a minute apart")


def _to_the_minute(seconds: Integers) -> Integers:
    """Among times on a grid of five minutes, 23:59 is a way to write 24:00."""
    seconds = (seconds + 30) // 60 * 60
    last_minute = seconds == DAY_SECONDS - 60
    if last_minute.any() and not last_minute.all() and not (seconds[~last_minute] % 300).any():
        seconds[last_minute] = DAY_SECONDS
    return seconds


def _clocks(stamps: Records, edge: str, timetable: Timetable) -> Counted:
    clock = np.maximum(stamps[edge]["clock"], 0).astype(np.int64)
    numbered = stamps[edge]["numbered"].astype(np.bool_)
    if not numbered.any():
        return Counted(clock)
    if numbered.mean() < 0.5 and clock[numbered].max() <= 1:
        # Among fractions of a day, 0 and 1 are its two midnights.
        return Counted(np.where(numbered, clock * DAY_SECONDS, clock))
    columns = timetable.plan.columns
    clock[numbered], shown = counted_clocks(
        clock[numbered],
        minutes=stamps["minute"][numbered].astype(np.int64),
        lines=stamps["line"][numbered],
        hours=any(
            HOUR.search(re.sub("half hour", "", columns[i].words)) for i in timetable.columns
        ),
        stated=timetable.stated_edge,
    )
    return Counted(clock, shown)


def _lengths(stamps: Records, clock: Integers, order: int, timetable: Timetable) -> Integers:
    """From each start to its end. A clock change may make that wrong by its hour."""
    at, until = stamps["at"], stamps["until"]
    end = _to_the_minute(_clocks(stamps, "until", timetable).seconds)
    end += 60 * bool((end % 300 == 240).all())
    end_day = until["days"][:, order].astype(np.int64)
    days = np.where(end_day == ABSENT, 0, end_day - at["days"][:, order])
    both = (at["offset"] != ABSENT) & (until["offset"] != ABSENT)
    shift = np.where(both, until["offset"].astype(np.int64) - at["offset"], 0)
    length = days * DAY_SECONDS + end - clock - shift
    past_midnight = (length < -HOUR_SECONDS) | ((length == 0) & (clock == 0) & (end_day == ABSENT))
    return np.asarray(length + DAY_SECONDS * past_midnight)


def _late_midnights(midnight: Integers, clock: Integers) -> Flags:
    """The times of 00:00 that close their date, if that is how the file writes 24:00."""
    if np.sign(np.diff(midnight + clock)).sum() < 0:
        return _late_midnights(midnight[::-1], clock[::-1])[::-1]
    zero = clock == 0
    same_day = midnight[1:] == midnight[:-1]
    closing = zero[1:] & same_day & (clock[:-1] >= DAY_SECONDS - HOUR_SECONDS)
    return np.asarray(zero & (closing.sum() * 2 > zero.sum()))


def _shape(midnight: Integers, clock: Integers, *, inclusive: bool) -> Shape | None:
    if inclusive:
        return Shape(Stamps.END, "times fall just short of each interval's end")
    if clock.max() >= DAY_SECONDS and clock.min() > 0:
        return Shape(Stamps.END, "days run to 24:00")
    wall = midnight + clock
    step = commonest_step(wall)
    if step and wall.min() % DAY_SECONDS == step and wall.max() % DAY_SECONDS == 0:
        return Shape(
            Stamps.END, "the times run from just after midnight to midnight", certain=False
        )
    return None
