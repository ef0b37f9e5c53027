"""The hours of the day in which each season is expected to be tight (BPM-011 §4.2.7.10)."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass

from rulebook import units, wording
from rulebook.errors import RuleError
from rulebook.miso.parameters import TESTING, MisoRules
from rulebook.periods import PlanningYear, Season
from rulebook.quantities import Day, HourEnding, at_least, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet

# How often each hour ending was a Resource Adequacy Hour.
Tally = dict[PlanningYear, dict[Season, Counter[int]]]


@dataclass(frozen=True, kw_only=True)
class ExpectedHours:
    hours_ending: dict[Season, tuple[int, ...]]
    # Each hour ending's share of its season's Resource Adequacy Hours, from 1 to 24.
    shares: dict[Season, tuple[float, ...]]
    years: tuple[str, ...]


def expected_resource_adequacy_hours(
    *, hours: Mapping[Day, tuple[HourEnding, ...]], rules: MisoRules
) -> Worked[ExpectedHours]:
    """`hours` holds each past day's Resource Adequacy Hours, by their ending in market time."""
    work = Worksheet(TESTING)
    tally: Tally = defaultdict(lambda: defaultdict(Counter))
    for day, hours_ending in hours.items():
        if hours_ending:
            tally[PlanningYear.containing(day)][Season.containing(day)].update(set(hours_ending))
    years = _years(work, tally, rules=rules)
    least = work.parameter(rules.resource_adequacy_hour_share)

    expected, shares = {}, {}
    for season in Season:
        counts = sum((tally[year][season] for year in years), Counter[int]())
        share = {hour: counts[hour] / counts.total() for hour in range(1, 25)}
        shares[season] = tuple(map(tidy, share.values()))
        expected[season] = tuple(hour for hour in sorted(counts) if at_least(share[hour], least))
        work.step(f"Resource Adequacy Hours in {season}", f"{counts.total():,}")
        shown = units.HOURS_ENDING.show(expected[season]) if expected[season] else "None"
        work.step(f"Expected in {season}", shown)
    return work.result(
        ExpectedHours(hours_ending=expected, shares=shares, years=tuple(map(str, years)))
    )


def _years(work: Worksheet, tally: Tally, *, rules: MisoRules) -> list[PlanningYear]:
    """The latest earlier years in which every season has hours."""
    wanted = work.parameter(rules.resource_adequacy_history_years)
    whole = [
        each for each in sorted(tally) if each < rules.year and len(tally[each]) == len(Season)
    ]
    if len(whole) < wanted:
        raise RuleError(
            f"hours: this takes {wording.count(wanted, 'planning year')} before {rules.year} with "
            f"hours in every season. Those given have {', '.join(map(str, whole)) or 'none'}."
        )
    years = whole[-wanted:]
    work.step("Latest years with hours in every season", ", ".join(map(str, years)))
    if unused := sorted(tally.keys() - years):
        work.step("Years left out", ", ".join(map(str, unused)))
    return years


RULE = Rule(
    name="miso.resource_adequacy_hours",
    version=1,
    title="Expected Resource Adequacy Hours",
    clause=TESTING,
    function=expected_resource_adequacy_hours,
    market=MisoRules,
    needs_year=True,
)
