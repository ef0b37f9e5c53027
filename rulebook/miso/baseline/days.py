"""The earlier days that stand for an event's day in a calculated baseline."""

from calendar import SATURDAY
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import date
from enum import StrEnum

import numpy as np

from rulebook import wording
from rulebook.errors import MissingReadingError, RuleError
from rulebook.load import Megawatts
from rulebook.miso.baseline.event import Event
from rulebook.miso.parameters import MisoRules
from rulebook.periods import DAY, nerc_holidays
from rulebook.worksheet import Worksheet


class Reason(StrEnum):
    WEEKDAY = "weekday"
    WEEKEND = "weekend"
    HOLIDAY = "holiday"
    EVENT = "event"
    MISSING_READINGS = "missing_readings"


_KINDS = {
    Reason.WEEKDAY: "It is a weekday.",
    Reason.WEEKEND: "It is on a weekend.",
    Reason.HOLIDAY: "It is a holiday.",
}


@dataclass(frozen=True)
class LeftOut:
    day: date
    reason: Reason
    explanation: str


@dataclass(frozen=True)
class Days:
    """Each earliest first. Together they are all the days that were looked at."""

    chosen: tuple[date, ...] = ()
    left_out: tuple[LeftOut, ...] = ()

    def mean(self, event: Event, hours_ending: Sequence[int]) -> Megawatts:
        demand = np.stack([event.metered(day, hours_ending) for day in self.chosen])
        mean: Megawatts = demand.mean(axis=0)
        return mean


def choose_days(
    work: Worksheet,
    *,
    event: Event,
    needed_hours: Sequence[int],
    earlier_events: Collection[date],
    rules: MisoRules,
) -> Days:
    """The latest days of the same kind as the event's that had no event of their own."""
    weekday = _kind(event.day) is Reason.WEEKDAY
    wanted = work.parameter(rules.baseline_weekdays if weekday else rules.baseline_weekend_days)
    fewest = work.parameter(
        rules.baseline_minimum_weekdays if weekday else rules.baseline_minimum_weekend_days
    )
    lookback = work.parameter(rules.baseline_lookback_days)

    chosen: list[date] = []
    left_out: list[LeftOut] = []
    for day in (event.day - back * DAY for back in range(1, lookback + 1)):
        if len(chosen) == wanted:
            break
        if (_kind(day) is Reason.WEEKDAY) != weekday:
            left_out.append(LeftOut(day, _kind(day), _KINDS[_kind(day)]))
        elif day in earlier_events:
            left_out.append(LeftOut(day, Reason.EVENT, "It had an event."))
        elif gap := _gap(work, event=event, day=day, hours_ending=needed_hours, rules=rules):
            left_out.append(LeftOut(day, Reason.MISSING_READINGS, gap))
        else:
            chosen.append(day)

    if len(chosen) < fewest:
        gaps = [each.explanation for each in left_out if each.reason is Reason.MISSING_READINGS]
        kind = "weekdays" if weekday else "weekend days or holidays"
        problem = (
            f"A baseline for {event.day} takes at least {fewest} {kind} with complete readings "
            f"and no event. The {wording.count(lookback, 'day')} before it have {len(chosen)}."
        )
        raise RuleError(" ".join([problem, *gaps[:1]]))
    days = Days(tuple(reversed(chosen)), tuple(reversed(left_out)))
    _explain(work, days)
    return days


def _kind(day: date) -> Reason:
    """By NERC's holidays, not MISO's business days, which are for deadlines."""
    if day in nerc_holidays(day.year):
        return Reason.HOLIDAY
    return Reason.WEEKDAY if day.weekday() < SATURDAY else Reason.WEEKEND


def _gap(
    work: Worksheet, *, event: Event, day: date, hours_ending: Sequence[int], rules: MisoRules
) -> str | None:
    try:
        event.complete(day, hours_ending)
    except MissingReadingError as error:
        if not work.parameter(rules.baseline_skips_incomplete_days):
            raise
        return str(error)
    return None


def _explain(work: Worksheet, days: Days) -> None:
    for each in days.left_out:
        if each.reason not in (Reason.WEEKDAY, Reason.WEEKEND):
            work.step(f"{wording.day(each.day)}: {each.explanation}", "Left out")
    for day in days.chosen:
        work.step(wording.day(day), "Chosen")
