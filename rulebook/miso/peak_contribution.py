"""A resource's contribution to MISO's coincident peak demand (BPM-011 §4.2.7.4)."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime

import numpy as np
from numpy.typing import NDArray

from rulebook import wording
from rulebook.errors import MissingReadingError
from rulebook.load import Load, Megawatts
from rulebook.miso.calendar import start_of_day
from rulebook.miso.parameters import ARC, MisoRules
from rulebook.periods import HOUR, Period
from rulebook.quantities import Day, HourEnding, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True, kw_only=True)
class PeakDay:
    day: date
    window_start: datetime
    window_end: datetime
    # The total of all assets in each hour of the window.
    hourly_mw: tuple[float, ...]
    # The sum of each asset's own highest hour, so it can exceed every hourly total.
    maximum_mw: float


@dataclass(frozen=True, kw_only=True)
class PeakContribution:
    peak_contribution_mw: float
    days: tuple[date, ...]
    daily: tuple[PeakDay, ...]
    assets_mw: dict[str, float]


def peak_windows(*, peak_date: date, peak_hour_ending: int, rules: MisoRules) -> dict[date, Period]:
    """The hours that count on each day, which are all the readings that the rule needs."""
    each_side, hours = rules.peak_business_days.value, rules.peak_window_hours.value
    days = [rules.business_days.shift(peak_date, n) for n in range(-each_side, each_side + 1)]
    starts = {day: start_of_day(day) + (peak_hour_ending - 1 - hours // 2) * HOUR for day in days}
    return {day: Period(start, start + hours * HOUR) for day, start in starts.items()}


def peak_contribution(
    *, loads: Mapping[str, Load], peak_date: Day, peak_hour_ending: HourEnding, rules: MisoRules
) -> Worked[PeakContribution]:
    """Each asset's highest hour in each day's window, averaged over the days, then summed."""
    work = Worksheet(ARC)
    peak_hour = start_of_day(peak_date) + (peak_hour_ending - 1) * HOUR
    work.step("MISO's coincident peak", wording.hour(peak_hour))
    work.parameter(rules.peak_window_hours)
    work.parameter(rules.peak_business_days)
    windows = peak_windows(peak_date=peak_date, peak_hour_ending=peak_hour_ending, rules=rules)

    meters = sorted(loads)
    demand = _demand(loads, meters=meters, windows=list(windows.values()))
    maxima = demand.max(axis=2)
    daily = tuple(
        PeakDay(
            day=day,
            window_start=window.start,
            window_end=window.end,
            hourly_mw=tuple(map(tidy, demand[:, index].sum(axis=0))),
            maximum_mw=tidy(maxima[:, index].sum()),
        )
        for index, (day, window) in enumerate(windows.items())
    )
    by_asset = maxima.mean(axis=1)
    result = PeakContribution(
        peak_contribution_mw=tidy(by_asset.sum()),
        days=tuple(windows),
        daily=daily,
        assets_mw=dict(zip(meters, map(tidy, by_asset), strict=True)),
    )
    _explain(work, result)
    return work.result(result)


def _demand(loads: Mapping[str, Load], *, meters: list[str], windows: list[Period]) -> Megawatts:
    """Hourly demand by meter, day and hour of the window."""
    start, end = windows[0].start, windows[-1].end
    offsets: NDArray[np.int64] = np.array(
        [range((each.start - start) // HOUR, (each.end - start) // HOUR) for each in windows]
    )
    demand = np.stack([loads[meter].hourly(start, end)[offsets] for meter in meters])
    if len(gaps := np.argwhere(np.isnan(demand))):
        meter, day, hour = gaps[0].tolist()
        gap = windows[day].start + hour * HOUR
        raise MissingReadingError(meter=meters[meter], start=gap, whole_hour=True)
    return demand


def _explain(work: Worksheet, result: PeakContribution) -> None:
    assets = len(result.assets_mw)
    highest = "Highest hour" if assets == 1 else f"Sum of {assets:,} assets' highest hours"
    for each in result.daily:
        window = f"{each.window_start:%H:%M} to {each.window_end:%H:%M %Z}"
        work.step(f"{highest} on {wording.day(each.day)}, {window}", wording.mw(each.maximum_mw))
    work.step(
        f"Peak contribution: the average of {wording.count(len(result.days), 'day')}",
        wording.mw(result.peak_contribution_mw),
    )


RULE = Rule(
    name="miso.peak_contribution",
    version=1,
    title="Contribution to coincident peak demand",
    clause=ARC,
    function=peak_contribution,
    market=MisoRules,
)
