"""Whether a test proves a firm service level for one season (BPM-011 §4.2.7.10)."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass

import numpy as np

from rulebook import wording
from rulebook.errors import RuleError
from rulebook.load import Load, Megawatts
from rulebook.miso.calendar import load_data_period
from rulebook.miso.parameters import TESTING, MisoRules
from rulebook.periods import HOUR, Period, Season
from rulebook.quantities import Mw, SignedMw, at_least, excess, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True, kw_only=True)
class SeasonalDemand:
    """What a season's load asks of any test, whenever that test took place."""

    season_hours: int
    complete_hours: int
    coverage: float
    coverage_sufficient: bool
    mean_mw: float
    standard_deviation_mw: float
    highest_hour_mw: float
    maximum_demand_mw: float
    # None when no expected Resource Adequacy Hour has complete readings.
    resource_adequacy_demand_mw: float | None
    required_start_mw: float


@dataclass(frozen=True, kw_only=True)
class Verdict:
    start_shortfall_mw: float
    end_excess_mw: float
    shortfall_mw: float
    passed: bool


@dataclass(frozen=True, kw_only=True)
class FirmServiceTest(Verdict, SeasonalDemand):
    pass


def judge(*, start_mw: float, end_mw: float, required_start_mw: float, level_mw: float) -> Verdict:
    below_start = excess(required_start_mw, over=start_mw)
    above_level = excess(end_mw, over=level_mw)
    shortfall = tidy(below_start + above_level)
    return Verdict(
        start_shortfall_mw=below_start,
        end_excess_mw=above_level,
        shortfall_mw=shortfall,
        passed=not shortfall,
    )


def firm_service_test(
    *,
    loads: Mapping[str, Load],
    season: Season,
    start_mw: SignedMw,
    end_mw: SignedMw,
    firm_service_level_mw: Mw,
    firm_process_curtailed_mw: Mw = 0.0,
    rules: MisoRules,
) -> Worked[FirmServiceTest]:
    work = Worksheet(TESTING)
    demand = seasonal_demand(work, loads=loads, season=season, rules=rules)
    verdict = judge(
        start_mw=start_mw,
        end_mw=end_mw + firm_process_curtailed_mw,
        required_start_mw=demand.required_start_mw,
        level_mw=firm_service_level_mw,
    )

    work.step("Load at the start of the test", wording.mw(start_mw))
    work.step("Gap below the required start", wording.mw(verdict.start_shortfall_mw))

    work.step("Load at the end of the test", wording.mw(end_mw))
    if firm_process_curtailed_mw:
        label = "Added back: load curtailed from the process that must keep running"
        work.step(label, wording.mw(firm_process_curtailed_mw))
    work.step("Firm service level", wording.mw(firm_service_level_mw))
    work.step("End load above the firm service level", wording.mw(verdict.end_excess_mw))

    work.step("Shortfall", wording.mw(verdict.shortfall_mw))
    work.step("Test passed", wording.yes_or_no(verdict.passed))
    return work.result(FirmServiceTest(**asdict(demand), **asdict(verdict)))


def seasonal_demand(
    work: Worksheet, *, loads: Mapping[str, Load], season: Season, rules: MisoRules
) -> SeasonalDemand:
    """The statistics of the meters' total load, over the hours that all of them have."""
    period = load_data_period(rules.year, season)
    hourly = _total_hourly(loads, period=period)
    complete = hourly[~np.isnan(hourly)]
    coverage = len(complete) / len(hourly)
    work.step(f"Load data for {rules.year.name_of(season)}", _days(period))
    work.step(
        "Hours with complete readings",
        f"{len(complete):,} of {len(hourly):,} ({wording.percent(coverage)})",
    )
    sufficient = at_least(coverage, work.parameter(rules.minimum_coverage))
    work.step("Enough hours", wording.yes_or_no(sufficient), rules.minimum_coverage.clause)

    mean, deviation, highest = map(float, (complete.mean(), complete.std(ddof=1), complete.max()))
    maximum = _maximum_demand(work, mean=mean, deviation=deviation, highest=highest, rules=rules)
    required = maximum * work.parameter(rules.firm_service_start_share)
    work.step("That share of maximum demand", wording.mw(required))
    adequacy = _resource_adequacy_demand(work, hourly=hourly, season=season, rules=rules)
    if adequacy is not None:
        required = min(required, adequacy)
    work.step("Required start: the lower of the two ways to pass", wording.mw(required))
    return SeasonalDemand(
        season_hours=len(hourly),
        complete_hours=len(complete),
        coverage=tidy(coverage),
        coverage_sufficient=sufficient,
        mean_mw=tidy(mean),
        standard_deviation_mw=tidy(deviation),
        highest_hour_mw=tidy(highest),
        maximum_demand_mw=tidy(maximum),
        resource_adequacy_demand_mw=adequacy,
        required_start_mw=tidy(required),
    )


def _total_hourly(loads: Mapping[str, Load], *, period: Period) -> Megawatts:
    total = np.zeros(period.duration // HOUR)
    for meter in sorted(loads):
        hourly = loads[meter].hourly(period.start, period.end)
        total += hourly
        # A sample standard deviation takes two values.
        if np.count_nonzero(~np.isnan(total)) < 2:
            gap = period.start + int(np.isnan(hourly).argmax()) * HOUR
            raise RuleError(
                f"Fewer than two hours from {_days(period)} have complete readings. Meter "
                f"{meter} has gaps there, the first in {wording.hour(gap)}."
            )
    return total


def _maximum_demand(
    work: Worksheet, *, mean: float, deviation: float, highest: float, rules: MisoRules
) -> float:
    work.step("Mean hourly demand", wording.mw(mean))
    work.step("Sample standard deviation", wording.mw(deviation))
    cutoff = mean + work.parameter(rules.outlier_deviations) * deviation
    work.step("Cutoff for outliers", wording.mw(cutoff))
    work.step("Highest hour", wording.mw(highest))
    maximum = min(cutoff, highest)
    work.step("Maximum demand: the lower of the cutoff and the highest hour", wording.mw(maximum))
    return maximum


def _resource_adequacy_demand(
    work: Worksheet, *, hourly: Megawatts, season: Season, rules: MisoRules
) -> float | None:
    hours_ending = work.parameter(rules.resource_adequacy_hours(season))
    # A season starts at midnight and market time never changes, so every day has 24 hours.
    demand = hourly.reshape(-1, 24)[:, np.array(hours_ending) - 1]
    highest = None if np.isnan(demand).all() else tidy(np.nanmax(demand))
    shown = "No complete readings" if highest is None else wording.mw(highest)
    work.step("Highest demand in those hours", shown)
    return highest


def _days(period: Period) -> str:
    return f"{period.first_day} to {period.last_day} {period.start:%Z}"


RULE = Rule(
    name="miso.firm_service_test",
    version=1,
    title="Firm service level test",
    clause=TESTING,
    function=firm_service_test,
    market=MisoRules,
    needs_year=True,
)
