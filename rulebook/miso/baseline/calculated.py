"""A baseline from the same hours of earlier days, adjusted for the event's own day."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from enum import StrEnum

import numpy as np

from rulebook import wording
from rulebook.errors import RuleError, required
from rulebook.load import Megawatts
from rulebook.miso.baseline.days import Days, choose_days
from rulebook.miso.baseline.event import Event, hour_start
from rulebook.miso.parameters import MisoRules
from rulebook.periods import HOUR, Period
from rulebook.worksheet import Worksheet


class Adjustment(StrEnum):
    NONE = "none"
    MULTIPLICATIVE = "multiplicative"
    WEATHER_SENSITIVE = "weather_sensitive"


@dataclass(frozen=True, kw_only=True)
class Estimate:
    """What any method makes of the event's hours."""

    mw: Megawatts
    # None where the method has no adjustment.
    unadjusted_mw: Megawatts | None = None
    days: Days = field(default_factory=Days)
    factor: float = 1.0
    window: Period | None = None


def unadjusted(
    work: Worksheet,
    *,
    event: Event,
    earlier_events: Collection[date],
    also_needed: Sequence[int] = (),
    rules: MisoRules,
) -> Estimate:
    needed = [*also_needed, *event.hours_ending]
    days = choose_days(
        work, event=event, needed_hours=needed, earlier_events=earlier_events, rules=rules
    )
    mean = days.mean(event, event.hours_ending)
    for hour, mw in zip(event.hours_ending, mean, strict=True):
        label = f"Mean of {wording.count(len(days.chosen), 'day')} in hour ending {hour}"
        work.step(label, wording.mw(mw))
    return Estimate(mw=mean, days=days)


def multiplicative(
    work: Worksheet, *, event: Event, earlier_events: Collection[date], rules: MisoRules
) -> Estimate:
    """Scaled by how the hours before the event compare with those of the chosen days."""
    lead = work.parameter(rules.adjustment_lead_hours)
    length = work.parameter(rules.adjustment_window_hours)
    if length > lead:
        raise RuleError("Parameter adjustment_window_hours: the window would run into the event.")
    first = min(event.hours_ending) - lead
    hours = range(first, first + length)
    plain = unadjusted(
        work, event=event, earlier_events=earlier_events, also_needed=hours, rules=rules
    )
    start = hour_start(event.day, first)
    window = Period(start, start + length * HOUR)

    actual, usual = event.complete(event.day, hours).mean(), plain.days.mean(event, hours).mean()
    work.step(f"Load from {window.start:%H:%M} to {window.end:%H:%M %Z}", wording.mw(actual))
    work.step("Baseline in those hours", wording.mw(usual))
    factor = _factor(work, actual=float(actual), usual=float(usual), rules=rules)
    return Estimate(
        mw=plain.mw * factor, unadjusted_mw=plain.mw, days=plain.days, factor=factor, window=window
    )


def _factor(work: Worksheet, *, actual: float, usual: float, rules: MisoRules) -> float:
    if usual <= 0:
        work.step("Adjustment: none, with no load to compare against", "1")
        return 1.0
    work.step("Load over baseline", wording.number(actual / usual))
    lowest = float(work.parameter(rules.adjustment_minimum))
    highest = float(work.parameter(rules.adjustment_maximum))
    factor = min(max(actual / usual, lowest), highest)
    work.step("Adjustment, within those limits", wording.number(factor))
    return factor


def weather_sensitive(
    work: Worksheet,
    plain: Estimate,
    *,
    event: Event,
    mw_per_degree: float | None,
    temperatures: Mapping[date, Sequence[float]] | None,
) -> Estimate:
    """Moved, hour by hour, by how much warmer the event's day is than the chosen days."""
    purpose = "a weather-sensitive adjustment"
    slope = required("mw_per_degree", mw_per_degree, purpose)
    given = required("temperatures", temperatures, purpose)
    for day in (*plain.days.chosen, event.day):
        if len(given.get(day, ())) != len(event.hours_ending):
            raise RuleError(f"temperatures: give one for each of the event's hours on {day}.")
    warmer = np.array(given[event.day]) - np.mean([given[day] for day in plain.days.chosen], axis=0)

    work.step("Declared change for each degree", wording.mw(slope))
    for hour, degrees in zip(event.hours_ending, warmer, strict=True):
        difference = (
            f"{wording.count(abs(degrees), 'degree')} {'below' if degrees < 0 else 'above'}"
        )
        work.step(f"Hour ending {hour} is {difference} those days", wording.mw(slope * degrees))
    adjusted = (plain.mw + slope * warmer).clip(min=0)
    return Estimate(mw=adjusted, unadjusted_mw=plain.mw, days=plain.days)
