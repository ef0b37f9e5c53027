"""What a real power test shows, from the load at its start and its end (BPM-011 §4.2.7.10)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime, timedelta

import numpy as np

from rulebook import wording
from rulebook.errors import MissingReadingError, RuleError
from rulebook.load import Load, Mark, Megawatts
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.miso.parameters import TESTING, MisoRules
from rulebook.periods import HOUR
from rulebook.quantities import Instant, Mw, Scale, SignedMw, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet

# Beyond this many assets the steps give totals only; each asset is still in the result.
ASSETS_IN_STEPS = 10


@dataclass(frozen=True, kw_only=True)
class AssetReduction:
    start: datetime
    start_mw: float
    end_mw: float
    reduction_mw: float


@dataclass(frozen=True, kw_only=True)
class ReductionTest:
    start: datetime
    end: datetime
    start_mw: float
    end_mw: float
    # What the reduction is measured from, if not from the start load.
    baseline_mw: float | None
    # Negative if the load rose.
    reduction_mw: float
    notification_hours: float
    # Such a test falls under revision 31 of the manual, and the operator decides it by hand.
    under_earlier_rules: bool
    assets: dict[str, AssetReduction]
    # Meters that have readings but no start, and so took no part.
    left_out: tuple[str, ...]


def reduction_test(
    *,
    loads: Mapping[str, Load],
    starts: Mapping[str, Instant],
    end: Instant,
    baseline_mw: SignedMw | None = None,
    scale: Scale = 1.0,
    extra_load_mw: Mw = 0.0,
    rules: MisoRules,
) -> Worked[ReductionTest]:
    """Each asset may start at its own time; all share one end.

    `scale` takes a metered sample to all the enrolled units. A baseline is given already scaled.
    """
    work = Worksheet(TESTING)
    end = end.astimezone(MARKET_ZONE)
    starts = {meter: starts[meter].astimezone(MARKET_ZONE) for meter in sorted(starts)}
    _check_starts(loads, starts=starts, end=end)
    hold = timedelta(minutes=work.parameter(rules.test_duration_minutes))
    start_mw = [_reading_from(loads[meter], start, "start") for meter, start in starts.items()]
    end_mw = _end_loads([loads[meter] for meter in starts], end=end, hold=hold)
    earliest = min(starts.values())
    measured_from = scale * math.fsum(start_mw) if baseline_mw is None else baseline_mw
    result = ReductionTest(
        start=earliest,
        end=end,
        start_mw=tidy(math.fsum(start_mw)),
        end_mw=tidy(math.fsum(end_mw)),
        baseline_mw=baseline_mw,
        reduction_mw=tidy(measured_from - scale * math.fsum(end_mw) - extra_load_mw),
        notification_hours=tidy((end - earliest) / HOUR),
        under_earlier_rules=earliest.date() < work.parameter(rules.testing_rules_start),
        assets={
            meter: AssetReduction(
                start=start, start_mw=tidy(high), end_mw=tidy(low), reduction_mw=tidy(high - low)
            )
            for (meter, start), high, low in zip(starts.items(), start_mw, end_mw, strict=True)
        },
        left_out=tuple(sorted(loads.keys() - starts.keys())),
    )
    _explain(work, result, hold=hold, scale=scale, extra_load_mw=extra_load_mw)
    return work.result(result)


def _check_starts(
    loads: Mapping[str, Load], *, starts: Mapping[str, datetime], end: datetime
) -> None:
    if not starts:
        raise RuleError("starts: give the start of at least one meter.")
    for meter, start in starts.items():
        if meter not in loads:
            raise RuleError(f"Meter {meter} has a start but no readings.")
        if start >= end:
            raise RuleError(
                f"Meter {meter} starts at {wording.instant(start)}, "
                f"which isn't before the test's end at {wording.instant(end)}."
            )


def _reading_from(load: Load, instant: datetime, edge: str) -> float:
    """The demand of the reading that begins exactly at an edge of the test."""
    slot = load.between(instant, instant + load.slot)
    if np.isnan(slot.mw[0]):
        raise MissingReadingError(meter=load.meter, start=instant)
    if slot.start != instant or slot.marks[0] & Mark.CONTINUED:
        raise RuleError(
            f"The test's {edge}, {wording.instant(instant)}, isn't the start of a reading of "
            f"meter {load.meter}. Choose a time at which one of its intervals begins."
        )
    return float(slot.mw[0])


def _end_loads(loads: list[Load], *, end: datetime, hold: timedelta) -> list[float]:
    """Each meter's demand at the moment when their total is highest, while the test is held."""
    slot_seconds = math.gcd(*(load.slot_seconds for load in loads))
    held = np.stack([_held(load, end=end, hold=hold, slot_seconds=slot_seconds) for load in loads])
    return [float(mw) for mw in held[:, held.sum(axis=0).argmax()]]


def _held(load: Load, *, end: datetime, hold: timedelta, slot_seconds: int) -> Megawatts:
    _reading_from(load, end, "end")
    slots = math.ceil(hold.total_seconds() / slot_seconds)
    mw = load.between(end, end + hold).refined(slot_seconds).mw[:slots]
    if (gaps := np.isnan(mw)).any():
        gap = end + timedelta(seconds=int(gaps.argmax()) * slot_seconds)
        raise MissingReadingError(meter=load.meter, start=gap)
    return mw


def _explain(
    work: Worksheet, test: ReductionTest, *, hold: timedelta, scale: float, extra_load_mw: float
) -> None:
    if test.under_earlier_rules:
        work.step("Rules that govern this test", "Revision 31: the operator decides it by hand")
    if test.left_out:
        work.step("Left out for having no start", wording.count(len(test.left_out), "meter"))
    if len(test.assets) <= ASSETS_IN_STEPS:
        for meter, asset in test.assets.items():
            label = f"Meter {meter} at its start, {wording.instant(asset.start)}"
            work.step(label, wording.mw(asset.start_mw))
    work.step(
        f"Start load of {wording.count(len(test.assets), 'asset')}", wording.mw(test.start_mw)
    )
    held = f"{wording.instant(test.end)} to {test.end + hold:%H:%M}"
    work.step(f"End load: the highest total from {held}", wording.mw(test.end_mw))
    if scale != 1:
        work.step("Metered loads are scaled to the enrolled units by", wording.number(scale))
    if extra_load_mw:
        work.step("Extra load curtailed, which doesn't count", wording.mw(extra_load_mw))
    measure = "start load"
    if test.baseline_mw is not None:
        measure = "baseline"
        work.step("Baseline by the registered method", wording.mw(test.baseline_mw))
    work.step(f"Reduction: the {measure} less the end load", wording.mw(test.reduction_mw))
    work.step(
        f"Notification time shown, from the earliest start at {wording.instant(test.start)}",
        wording.count(test.notification_hours, "hour"),
    )


RULE = Rule(
    name="miso.reduction_test",
    version=1,
    title="Real power test",
    clause=TESTING,
    function=reduction_test,
    market=MisoRules,
)
