"""The contribution to the coincident peak."""

from datetime import datetime

import xlsxwriter

from accreditation.miso.workpaper.sheet import Cell, Formula, Given, Sheet, column
from core.models import Calculation
from metering import blocks
from rulebook.miso.parameters import ARC


def write(book: xlsxwriter.Workbook, worked: Calculation) -> Cell:
    sheet = Sheet(book, "Peak", title=f"Contribution to coincident peak demand ({ARC})")
    days, hours = worked.result["daily"], len(worked.result["daily"][0]["hourly_mw"])
    sheet.header(
        "Meter, and the start of the day's window",
        "Highest hour (MW)",
        *(f"Hour {n + 1}" for n in range(hours)),
        "Readings",
    )
    top = sheet.next_row
    for meter, load in sorted(blocks.loads(worked.readings).items()):
        for day in days:
            start, end = (
                datetime.fromisoformat(day[f"window_{edge}"]) for edge in ("start", "end")
            )
            readings, row = load.between(start, end).mw.reshape(hours, -1), sheet.next_row
            per_hour, means = readings.shape[1], readings.mean(axis=1).tolist()
            firsts = [2 + hours + hour * per_hour for hour in range(hours)]
            sheet.row(
                f"{meter}, {start:%Y-%m-%d %H:%M} EST",
                Formula(f"MAX(C{row}:{column(1 + hours)}{row})", max(means)),
                *(
                    Formula(f"AVERAGE({column(at)}{row}:{column(at + per_hour - 1)}{row})", mean)
                    for at, mean in zip(firsts, means, strict=True)
                ),
                *map(Given, readings.ravel().tolist()),
            )
    total = Formula(
        f"SUM(B{top}:B{sheet.next_row - 1})/{len(days)}", worked.result["peak_contribution_mw"]
    )
    sheet.header("Result")
    return sheet.line(f"Each meter's average over the {len(days)} days, added up", total, ARC)
