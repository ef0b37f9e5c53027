"""Judges the rows that have no time: totals, notes, titles, or readings gone wrong."""

import re
from collections.abc import Sequence

from metering.reading.cells import words as w
from metering.reading.cells.moments import parse_moment, parse_span
from metering.reading.cells.numbers import is_number
from metering.reading.errors import Unreadable, quoted
from metering.reading.findings import Findings
from metering.reading.layout.details import is_fact
from metering.reading.scanning.extract import Extractor
from metering.reading.sources.rows import Row

LIKE_A_TIME = re.compile(r"\d+[-/.:]\w|\d+$")


def is_total_row(row: Row) -> bool:
    labels = [cell for cell in row.filled[:4] if not is_number(cell)]
    return any(w.is_total(cell) or cell.lower().startswith("peak") for cell in labels)


def refuse_if_garbled(row: Row, table: Extractor) -> None:
    """Raises for a row with a figure where a reading would be, and a time that is almost one."""
    cell = _bad_time(row, table)
    if _figure(row, table) and LIKE_A_TIME.match(cell) and not is_fact(row):
        raise _bad_line(row, cell)


def account_for(rows: Sequence[Row], table: Extractor, findings: Findings, *, last: bool) -> None:
    """No figure is passed over in silence, unless its row says what else it is.

    `last` is whether the rows follow the table's last reading, where footers and titles stand.
    """
    for row in rows:
        cell, figure = _bad_time(row, table), _figure(row, table)
        if is_fact(row) or not (figure or (last and LIKE_A_TIME.match(cell))):
            continue
        complete = len(row.filled) >= max(len(table.plan.site.sample[0].filled), 3)
        if figure and cell and (complete or not last):
            raise _bad_line(row, cell)
        cause = f"has the figure {quoted(figure)} but no time" if figure else "is cut short"
        findings.warn(f"Line {row.number} {cause}, and was left out.", kind="rows without a time")


def _figure(row: Row, table: Extractor) -> str:
    return next(filter(is_number, map(row.cell, table.load_columns)), "")


def _bad_time(row: Row, table: Extractor) -> str:
    cells = [row.cell(index) for index in table.timetable.columns]
    unread = [cell for cell in cells if not (parse_moment(cell) or parse_span(cell))]
    return (unread or cells)[0]


def _bad_line(row: Row, cell: str) -> Unreadable:
    return Unreadable(f"Line {row.number}: {quoted(cell)} can't be read as a date and time.")
