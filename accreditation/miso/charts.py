from datetime import date, datetime

from core.charts import Band, Level, LoadChart
from registrations import drawing
from registrations.miso.case import PEAK_CONTRIBUTION
from registrations.miso.programme import LMR
from registrations.models import Figure
from rulebook.miso import calendar
from rulebook.periods import Period
from testing.miso import measuring


def of_peak_contribution(figure: Figure) -> list[LoadChart]:
    result = figure.calculation.result
    first, last = (date.fromisoformat(result["days"][place]) for place in (0, -1))
    load = drawing.total_behind(
        figure.calculation, Period.of_days(first, last, zone=calendar.MARKET_ZONE)
    )
    bands = [
        Band(
            datetime.fromisoformat(day["window_start"]),
            datetime.fromisoformat(day["window_end"]),
            "The hours that count",
        )
        for day in result["daily"]
    ]
    title = f"Hourly load around MISO's peak of {figure.calculation.inputs['peak_date']}"
    return [
        LoadChart(
            title, drawing.hourly(load), bands=bands, levels=[Level(figure.mw, "Peak contribution")]
        )
    ]


def of_capacity(figure: Figure) -> list[LoadChart]:
    """Those of the figures that it was made from."""
    sources = figure.assessment.figures.filter(
        season=figure.season, key__in=[PEAK_CONTRIBUTION, measuring.TESTED]
    )
    return [chart for source in sources for chart in LMR.charts[source.key](source)]


BY_FIGURE = {PEAK_CONTRIBUTION: of_peak_contribution, Figure.CAPACITY: of_capacity}
