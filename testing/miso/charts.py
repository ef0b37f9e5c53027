"""The readings behind a test's figures."""

from collections import defaultdict
from collections.abc import Mapping
from datetime import date, datetime, timedelta
from typing import Any

from core.charts import Band, Level, LoadChart, Point
from core.models import Calculation
from registrations import drawing
from registrations.findings import listed
from registrations.models import Figure
from rulebook.miso import calendar
from rulebook.miso.baseline.days import Reason
from rulebook.periods import HOUR, Period, PlanningYear, Season
from testing.miso import measuring

MARGIN = 3 * HOUR
MOST_TESTS_DRAWN = 6

_LEFT_OUT = {
    Reason.WEEKDAY: "weekdays",
    Reason.WEEKEND: "weekends",
    Reason.HOLIDAY: "{days} (holiday)",
    Reason.EVENT: "{days} (event)",
    Reason.MISSING_READINGS: "{days} (readings missing)",
}


def of_test(figure: Figure) -> list[LoadChart]:
    calculation = figure.calculation
    tests = calculation.result.get("tests") or [calculation.result]
    levels = _firm_service_levels(figure) if len(tests) == 1 else []
    return [test_chart(calculation, test, levels=levels) for test in tests[:MOST_TESTS_DRAWN]]


def test_chart(
    calculation: Calculation, test: Mapping[str, Any], *, levels: list[Level]
) -> LoadChart:
    """`test` is a result with a start, an end and their loads."""
    start, end = datetime.fromisoformat(test["start"]), datetime.fromisoformat(test["end"])
    load = drawing.total_behind(
        calculation, Period(start - MARGIN, end + MARGIN), meters=test.get("assets")
    )
    hold = timedelta(minutes=calculation.parameter("test_duration_minutes"))
    scale = calculation.inputs.get("scale", 1)
    if baseline_mw := test.get("baseline_mw"):
        levels = [*levels, Level(baseline_mw / scale, "Baseline")]
    points = [Point(end, test["end_mw"], "End")]
    if len({asset["start"] for asset in test.get("assets", {}).values()}) <= 1:
        points.insert(0, Point(start, test["start_mw"], "Start"))
    bands = [Band(start, end + hold, "The test, to the end of the time that it holds")]
    return LoadChart(
        f"Test of {calendar.market_day(end)}", load, bands=bands, levels=levels, points=points
    )


def of_season(figure: Figure) -> list[LoadChart]:
    calculation = figure.calculation
    period = calendar.load_data_period(
        PlanningYear.parse(calculation.inputs["planning_year"]), Season(figure.season)
    )
    levels = [
        Level(calculation.result["required_start_mw"], "Required start"),
        Level(calculation.result["maximum_demand_mw"], "Maximum demand"),
    ]
    return [
        LoadChart(
            "The season's hourly load",
            drawing.hourly(drawing.total_behind(calculation, period)),
            levels=levels,
        )
    ]


def of_shortfall(figure: Figure) -> list[LoadChart]:
    return of_test(figure.assessment.figures.get(key=measuring.TESTED, season=figure.season))


def of_baseline(figure: Figure) -> list[LoadChart]:
    calculation, result = figure.calculation, figure.calculation.result
    hours, event_day = result["hours_ending"], calculation.inputs["event_date"]

    def band(day: str, label: str) -> Band:
        midnight = calendar.start_of_day(date.fromisoformat(day))
        return Band(midnight + (hours[0] - 1) * HOUR, midnight + hours[-1] * HOUR, label)

    chosen = [band(day, "The hours that make the baseline") for day in result["days"]]
    event = band(event_day, "The test's hours")
    first, last = calendar.market_day(chosen[0].start), date.fromisoformat(event_day)
    load = drawing.hourly(
        drawing.total_behind(calculation, Period.of_days(first, last, zone=calendar.MARKET_ZONE))
    )
    scale = result["scale"]
    levels = [Level(result["baseline_mw"][-1] / scale, "Baseline")]
    if result["unadjusted_mw"] != result["baseline_mw"]:
        levels.append(Level(result["unadjusted_mw"][-1] / scale, "Before the adjustment"))
    points = [
        Point(each.end - HOUR, result["daily_mw"][day][-1] / scale)
        for day, each in zip(result["days"], chosen, strict=True)
    ]
    on_the_day = [event]
    if window := result["adjustment_window"]:
        start, end = (datetime.fromisoformat(window[edge]) for edge in ("start", "end"))
        on_the_day.append(Band(start, end, "The adjustment's hours"))
    that_day = load.between(calendar.start_of_day(last) - 4 * HOUR, calendar.end_of_day(last))
    return [
        LoadChart(
            f"The days chosen. {_left_out(result['left_out'])}".strip(),
            load,
            bands=chosen,
            levels=levels,
            points=points,
        ),
        LoadChart("The day of the test", that_day, bands=on_the_day, levels=levels),
    ]


def _left_out(days: list[dict[str, str]]) -> str:
    by_reason = defaultdict(list)
    for each in days:
        by_reason[each["reason"]].append(each["day"])
    reasons = [
        _LEFT_OUT[Reason(reason)].format(days=listed(days)) for reason, days in by_reason.items()
    ]
    return f"Left out: {'; '.join(reasons)}" if reasons else ""


def _firm_service_levels(figure: Figure) -> list[Level]:
    judged = figure.assessment.figures.filter(key=measuring.SHORTFALL, season=figure.season).first()
    if judged is None:
        return []
    return [
        Level(judged.calculation.result["required_start_mw"], f"Required start in {figure.season}"),
        Level(float(judged.calculation.inputs["firm_service_level_mw"]), "Firm service level"),
    ]


BY_FIGURE = {
    measuring.BASELINE: of_baseline,
    measuring.TESTED: of_test,
    measuring.REQUIRED_START: of_season,
    measuring.SHORTFALL: of_shortfall,
    measuring.DEMONSTRATED: of_shortfall,
}
