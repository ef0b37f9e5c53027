"""Reads every sheet of one file that holds tables."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from metering.reading.cells import words as w
from metering.reading.errors import Unreadable, WrongKind, quoted
from metering.reading.layout.titles import Facts
from metering.reading.scanning.asides import is_total_row
from metering.reading.scanning.series import Series
from metering.reading.scanning.tables import Tables
from metering.reading.scanning.walk import Walk
from metering.reading.sources.members import Member
from metering.reading.sources.rows import Row
from metering.reading.sources.sheets import sheets

MONTH = re.compile(
    r"(?i)(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]*\.?(?:[-, /']+\d{2,4})?"
    r"|20\d\d[-/]\d\d?|\d\d?[-/]20\d\d"
)


def scan_member(
    member: Member, *, name: str, tables: Tables, progress: Callable[[float], None]
) -> None:
    """`name` tells the member from others, and is empty if it is the whole file."""
    first = len(tables.collector.series)
    refusals = len(tables.findings.refusals)
    notes: list[Row] = []
    covers: list[Row] = []
    for sheet in sheets(member):
        walk = Walk(sheet, member=name, tables=tables, progress=progress)
        try:
            rest = walk.run()
        except Unreadable as error:
            if not sheet.name or isinstance(error, WrongKind):
                raise
            raise Unreadable(f"Sheet {quoted(sheet.name)}. {error}") from error
        (notes if walk.found_table else covers).extend(rest)
    found = tables.collector.series[first:]
    if not found and len(tables.findings.refusals) == refusals:
        raise _refusal(covers + notes)
    cover = Facts().after([row for row in covers if not is_total_row(row)])
    _fill_in(found, replace(cover.after(notes), meter=cover.meter))


def _fill_in(found: Sequence[Series], facts: Facts) -> None:
    """A footnote or a cover sheet may state what the table doesn't."""
    evidence = "from a note elsewhere in the file"
    alone = len({series.source.label for series in found}) == 1
    for series in found:
        source = series.source
        if not source.unit and facts.unit:
            source = replace(source, unit=facts.unit, unit_evidence=evidence)
        if not source.zone and facts.zone:
            source = replace(source, zone=facts.zone, zone_evidence=evidence)
        meter = source.meter or (facts.meter if alone else "")
        series.source = replace(source, meter=meter, stamps=source.stamps or facts.stamps)


def _refusal(rows: Sequence[Row]) -> WrongKind:
    cells = [cell for row in rows for cell in row.filled[:30]]
    if not cells:
        return WrongKind("The file is empty.")
    if sum(MONTH.fullmatch(cell) is not None for cell in cells) >= 2:
        return WrongKind.holding("monthly totals")
    if any(re.search(r"\b(?:therms?|ccf)\b", w.words(cell)) for cell in cells):
        return WrongKind.holding("gas readings")
    if any(w.words(cell) in ("lmp", "lbmp") for cell in cells):
        return WrongKind.holding("prices")
    return WrongKind(
        "The file has no readings: no row holds both a date and time and a figure. "
        "Interval readings of electricity are needed."
    )
