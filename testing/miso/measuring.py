"""What a test shows in one season, from the readings."""

from datetime import date
from typing import Any

from core.models import Calculation
from registrations.miso.case import MisoCase
from registrations.miso.models import Terms
from registrations.workings import Workings
from rulebook.errors import RuleError
from rulebook.miso import calendar
from rulebook.miso.baseline.event import readings_period
from rulebook.miso.parameters import TESTING
from rulebook.periods import HOUR, Season
from testing.miso import validity
from testing.miso.evidence import Evidence
from testing.miso.models import PerformanceRecord, TestRecord

SECTION = "test"
BASELINE, TESTED, REQUIRED_START, SHORTFALL = "baseline", "tested", "required_start", "shortfall"
DEMONSTRATED = "demonstrated"

# What a test must come with when it is measured by a method, and how that is asked for.
NEEDED_BY_METHOD: dict[str, dict[str, str]] = {
    Terms.Method.WEATHER_SENSITIVE: {
        "mw_per_degree": "Give the change in load for each degree.",
        "temperatures": "Give the temperatures of the test's day and the days before it.",
    },
    Terms.Method.DIRECT_LOAD_CONTROL: {"enrolled_units": "Give the number of enrolled units."},
    Terms.Method.CUSTOM: {"custom_baseline_mw": "Give the custom baseline at the test's end."},
}

_BASELINE_INPUTS: dict[str, dict[str, str]] = {
    Terms.Method.CALCULATED: {},
    Terms.Method.MULTIPLICATIVE: {"adjustment": "multiplicative"},
    Terms.Method.WEATHER_SENSITIVE: {"adjustment": "weather_sensitive"},
    Terms.Method.DIRECT_LOAD_CONTROL: {"method": "direct_load_control"},
}


class _Validity:
    """An annual test is checked once, not once a season."""

    def __init__(self, case: MisoCase) -> None:
        self._case = case
        self._last: tuple[TestRecord, bool] | None = None

    def holds(self, test: TestRecord) -> bool:
        if self._last is None or self._last[0] is not test:
            self._last = (
                test,
                not validity.faults(self._case.part(Evidence), test, as_of=self._case.as_of),
            )
        return self._last[1]


def assess(case: MisoCase, workings: Workings, season: Season) -> None:
    """A test that can't count gives no figure. The checks say why."""
    evidence = case.part(Evidence)
    test = evidence.test_for(season)
    if test and case.part(_Validity).holds(test):
        with workings.attempt(section=SECTION, clause=TESTING):
            measure(evidence, workings, season, test)


def measure(evidence: Evidence, workings: Workings, season: Season, test: TestRecord) -> None:
    terms, times = evidence.case.terms, evidence.times(test)
    readings = workings.readings(season, times.period, meters=times.starts)
    if not readings:
        raise RuleError(f"None of the assets that took part in the test counts in {season}.")
    starts, ends = (
        {meter: each[meter] for meter in readings} for each in (times.starts, times.ends)
    )
    if len(set(ends.values())) > 1:
        shown = workings.calculate(
            "miso.component_tests", {"starts": starts, "ends": ends}, readings=readings
        )
    else:
        inputs: dict[str, Any] = {"starts": starts, "end": max(ends.values())}
        if not terms.firm_service:
            inputs |= {
                "extra_load_mw": test.extra_load_mw or 0,
                **_baseline(evidence, workings, season, test),
            }
        shown = workings.calculate("miso.reduction_test", inputs, readings=readings)
    workings.add(
        TESTED,
        season,
        label="Reduction in the test",
        mw=shown.result["reduction_mw"],
        calculation=shown,
    )
    if terms.firm_service and terms.firm_service_level_mw is not None:
        _judge_firm_service(evidence.case, workings, season, test, shown)


def _judge_firm_service(
    case: MisoCase, workings: Workings, season: Season, test: TestRecord, shown: Calculation
) -> None:
    inputs = {
        "season": season,
        "start_mw": shown.result["start_mw"],
        "end_mw": shown.result["end_mw"],
        "firm_service_level_mw": case.terms.firm_service_level_mw,
        "firm_process_curtailed_mw": (test.protected_load_mw or 0) + (test.extra_load_mw or 0),
    }
    readings = workings.readings(season, case.load_periods[season])
    judged = workings.calculate("miso.firm_service_test", inputs, readings=readings)
    if judged.result["coverage_sufficient"]:
        workings.add(
            REQUIRED_START,
            season,
            label="Required start",
            mw=judged.result["required_start_mw"],
            calculation=judged,
        )
        workings.add(
            SHORTFALL,
            season,
            label="Test shortfall",
            mw=judged.result["shortfall_mw"],
            calculation=judged,
        )


def _baseline(
    evidence: Evidence, workings: Workings, season: Season, test: TestRecord
) -> dict[str, Any]:
    """What the reduction is measured from, if not from the load at the start."""
    method = evidence.baseline_method(test)
    if not method:
        return {}
    for name, request in NEEDED_BY_METHOD.get(method, {}).items():
        if getattr(test, name) in (None, {}):
            raise RuleError(request)
    if method == Terms.Method.CUSTOM:
        return {"baseline_mw": test.custom_baseline_mw}
    if method not in _BASELINE_INPUTS:
        raise RuleError("Choose how its reduction is measured.")
    period = readings_period(event_date=calendar.market_day(test.end), rules=evidence.case.rules)
    readings = workings.readings(season, period, meters=evidence.times(test).starts)
    worked = workings.calculate(
        "miso.baseline", _baseline_inputs(evidence, test, method), readings=readings
    )
    baseline_mw, scale = worked.result["baseline_mw"][-1], worked.result["scale"]
    workings.add(
        BASELINE, season, label="Baseline at the test's end", mw=baseline_mw, calculation=worked
    )
    return {"baseline_mw": baseline_mw, "scale": scale}


def _baseline_inputs(evidence: Evidence, test: TestRecord, method: str) -> dict[str, Any]:
    day = calendar.market_day(test.end)
    midnight, first = calendar.start_of_day(day), test.end
    if method == Terms.Method.MULTIPLICATIVE:
        # The adjustment looks at hours before the event, so the event must begin with the test.
        first = max(evidence.times(test).period.start, midnight)
    first_hour, last_hour = ((at - midnight) // HOUR + 1 for at in (first, test.end))
    inputs: dict[str, Any] = {
        "event_date": day,
        "hours_ending": list(range(first_hour, last_hour + 1)),
        "earlier_events": _days_called(evidence.case, before=day),
        **_BASELINE_INPUTS[method],
    }
    if method == Terms.Method.WEATHER_SENSITIVE:
        temperatures = {each: [degrees] for each, degrees in test.temperatures.items()}
        inputs |= {"mw_per_degree": test.mw_per_degree, "temperatures": temperatures}
    elif method == Terms.Method.DIRECT_LOAD_CONTROL:
        inputs["enrolled_units"] = test.enrolled_units
    return inputs


def _days_called(case: MisoCase, *, before: date) -> list[date]:
    recorded = case.registration.resource.miso_performance.exclude(
        kind=PerformanceRecord.Kind.UNAVAILABLE
    )
    declared = case.revision.miso_instructions.all()
    days = {*recorded.values_list("day", flat=True), *declared.values_list("day", flat=True)}
    return sorted(day for day in days if day < before)
