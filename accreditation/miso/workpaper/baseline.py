"""The baseline in the hour of a test's end."""

from datetime import date, datetime

import xlsxwriter

from accreditation.miso.workpaper import hours
from accreditation.miso.workpaper.sheet import Cell, Formula, Given, Sheet
from core.models import Calculation
from metering import blocks
from rulebook.miso import calendar
from rulebook.miso.parameters import BASELINES
from rulebook.periods import HOUR


def write(book: xlsxwriter.Workbook, worked: Calculation) -> Cell:
    given, result = worked.inputs, worked.result
    sheet = Sheet(book, "Baseline", title=f"Baseline in the hour of the test's end ({BASELINES})")
    for each in result["left_out"]:
        sheet.note(f"{each['day']} is left out. {each['explanation']}")
    loads, scale = blocks.loads(worked.readings), result["scale"]
    days = [calendar.start_of_day(date.fromisoformat(day)) for day in result["days"]]

    def mean_of(label: str, starts: list[datetime]) -> tuple[Cell, float]:
        rows = hours.write(sheet, loads, starts, flag="Counts", flagged=[True] * len(starts))
        mw = float(
            sum(load.hourly(start, start + HOUR)[0] for load in loads.values() for start in starts)
        ) / len(starts)
        return sheet.line(label, Formula(f"AVERAGE(D{rows[0]}:D{rows[-1]})", mw)), mw

    formula, _ = mean_of(
        "Mean of the days chosen", [day + (result["hours_ending"][-1] - 1) * HOUR for day in days]
    )
    if window := result["adjustment_window"]:
        start, end = (datetime.fromisoformat(window[edge]) for edge in ("start", "end"))
        lead = start - calendar.start_of_day(date.fromisoformat(given["event_date"]))
        offsets = [number * HOUR for number in range((end - start) // HOUR)]
        usual, usual_mw = mean_of(
            "Baseline in the adjustment's hours",
            [day + lead + each for day in days for each in offsets],
        )
        actual, _ = mean_of("Load in those hours on the day", [start + each for each in offsets])
        if usual_mw > 0:
            lowest, highest = (
                sheet.parameter(worked, f"adjustment_{limit}") for limit in ("minimum", "maximum")
            )
            factor = Formula(
                f"MIN(MAX({actual}/{usual},{lowest}),{highest})", result["adjustment_factor"]
            )
            formula = f"{formula}*{sheet.line('Adjustment', factor, BASELINES)}"
    elif given.get("mw_per_degree") is not None:
        sheet.header("Temperature")
        earlier = [sheet.line(day, Given(given["temperatures"][day][-1])) for day in result["days"]]
        on_the_day = sheet.line(
            "On the day of the test", Given(given["temperatures"][given["event_date"]][-1])
        )
        slope = sheet.line("Change for each degree (MW)", Given(given["mw_per_degree"]))
        formula = f"MAX({formula}+{slope}*({on_the_day}-AVERAGE({','.join(earlier)})),0)"
    sheet.header("Result")
    scaled = sheet.line("Enrolled units for each metered one", Given(scale))
    return sheet.line(
        "Baseline", Formula(f"({formula})*{scaled}", result["baseline_mw"][-1]), BASELINES
    )
