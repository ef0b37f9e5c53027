"""The baselines that need no earlier days."""

import math
from collections.abc import Sequence
from datetime import date, datetime

import numpy as np

from rulebook import wording
from rulebook.errors import MissingReadingError, RuleError, required
from rulebook.load import Load
from rulebook.miso.baseline.calculated import Estimate
from rulebook.miso.baseline.event import Event
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.periods import HOUR
from rulebook.worksheet import Worksheet


def firm_service_level(work: Worksheet, *, event: Event, level_mw: float | None) -> Estimate:
    """The level that the load must be at or below, whatever it was before."""
    level = required("firm_service_level_mw", level_mw, "a firm service level")
    work.step("Firm service level", wording.mw(level))
    return Estimate(mw=np.full(len(event.hours_ending), level))


def meter_before(work: Worksheet, *, event: Event, start: datetime | None) -> Estimate:
    """The readings in progress when the reduction began, or else the last before the event."""
    if start is None:
        label = f"Last reading before {wording.instant(event.start)}"
        readings = [_reading_at(load, event.start - load.slot) for load in event.loads]
    else:
        start = start.astimezone(MARKET_ZONE)
        if start >= event.start + HOUR:
            raise RuleError("start: the reduction must begin by the event's first hour.")
        label = f"Reading at {wording.instant(start)}"
        readings = [_reading_at(load, start) for load in event.loads]
    work.step(label, wording.mw(math.fsum(readings)))
    return Estimate(mw=np.full(len(event.hours_ending), math.fsum(readings)))


def _reading_at(load: Load, instant: datetime) -> float:
    mw = float(load.between(instant, instant + load.slot).mw[0])
    if math.isnan(mw):
        raise MissingReadingError(meter=load.meter, start=instant)
    return mw


def custom(
    work: Worksheet, *, event: Event, custom_mw: Sequence[float] | None, approved: date | None
) -> Estimate:
    """The participant's own figures, by a method that the operator has approved."""
    mw = required("custom_mw", custom_mw, "a custom baseline")
    if len(mw) != len(event.hours_ending):
        raise RuleError("custom_mw: give one figure for each of the event's hours.")
    day = required("custom_approved", approved, "a custom baseline")
    work.step("Method approved by the operator", wording.day(day))
    return Estimate(mw=np.array(mw, dtype=float))
