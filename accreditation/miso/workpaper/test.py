"""The loads at a test's start and end."""

import math
from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any, NamedTuple

import numpy as np
import xlsxwriter

from accreditation.miso.workpaper.sheet import Cell, Formula, Given, Sheet, column
from core.models import Calculation
from metering import blocks
from rulebook.load import Load
from rulebook.miso.parameters import TESTING

_START, _END = "Total", "Highest total while it is held"


class Shown(NamedTuple):
    start: Cell
    end: Cell
    reduction: Cell


def write(book: xlsxwriter.Workbook, worked: Calculation, *, baseline: Cell | None) -> Shown:
    sheet, result = Sheet(book, "Test", title=f"Real power test ({TESTING})"), worked.result
    loads, hold = (
        blocks.loads(worked.readings),
        timedelta(minutes=worked.parameter("test_duration_minutes")),
    )
    for test in result.get("tests") or [result]:
        _one_end(sheet, test, loads, hold=hold)
    labels, totals = (f"{letter}1:{letter}{sheet.next_row - 1}" for letter in "AB")
    sheet.header("Result")
    start = sheet.line(
        "Start load", Formula(f'SUMIF({labels},"{_START}",{totals})', result["start_mw"])
    )
    end = sheet.line("End load", Formula(f'SUMIF({labels},"{_END}",{totals})', result["end_mw"]))
    scale = sheet.line("Enrolled units for each metered one", Given(worked.inputs.get("scale", 1)))
    extra = sheet.line(
        "Extra load curtailed, which doesn't count", Given(worked.inputs.get("extra_load_mw", 0))
    )
    measured_from = f"{scale}*{start}"
    if (baseline_mw := result.get("baseline_mw")) is not None:
        measured_from = sheet.line(
            "Baseline", Formula(baseline, baseline_mw) if baseline else Given(baseline_mw)
        )
    reduction = Formula(f"{measured_from}-{scale}*{end}-{extra}", result["reduction_mw"])
    return Shown(start, end, sheet.line("Reduction", reduction, TESTING))


def _one_end(
    sheet: Sheet, test: Mapping[str, Any], loads: Mapping[str, Load], *, hold: timedelta
) -> None:
    end, taking_part = (
        datetime.fromisoformat(test["end"]),
        {meter: loads[meter] for meter in test["assets"]},
    )
    slot = math.gcd(*(load.slot_seconds for load in taking_part.values()))
    slots = math.ceil(hold.total_seconds() / slot)
    times = [f"At {end + timedelta(seconds=n * slot):%Y-%m-%d %H:%M} EST" for n in range(slots)]
    sheet.header("Meter, and its start", "At its start (MW)", *times)
    top, held = sheet.next_row, np.zeros(slots)
    for meter, load in taking_part.items():
        start = datetime.fromisoformat(test["assets"][meter]["start"])
        ending = load.between(end, end + hold).refined(slot).mw[:slots]
        held += ending
        sheet.row(
            f"{meter}, {start:%Y-%m-%d %H:%M} EST",
            Given(float(load.between(start, start + load.slot).mw[0])),
            *map(Given, ending.tolist()),
        )
    row = sheet.next_row
    sums = (
        Formula(f"SUM({column(n)}{top}:{column(n)}{row - 1})", mw)
        for n, mw in enumerate([test["start_mw"], *held.tolist()], start=1)
    )
    sheet.row(_START, *sums)
    sheet.row(_END, Formula(f"MAX(C{row}:{column(1 + slots)}{row})", test["end_mw"]))
