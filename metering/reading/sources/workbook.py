"""Reads spreadsheets as text, writing each cell so that it can be read only one way."""

import re
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta
from functools import partial
from pathlib import Path

from python_calamine import CalamineWorkbook

from metering.reading import limits
from metering.reading.errors import Unreadable
from metering.reading.sources.rows import Batch, Sheet, batched

# A spreadsheet keeps 15 digits of a number and turns the rest into zeros.
EXACT_BELOW = 1e15
CELL_ADDRESS = re.compile(rb'<(?:\w+:)?c r="([A-Z]{1,3})')
ROW_NUMBER = re.compile(rb'<(?:\w+:)?row r="(\d{1,10})')


def workbook_sheets(path: Path) -> Iterator[Sheet]:
    with _damage_reported(), path.open("rb") as file:
        if zipfile.is_zipfile(path):
            _check_extent(path)
        workbook = CalamineWorkbook.from_filelike(file)
    for name in workbook.sheet_names:
        yield Sheet(format="Spreadsheet", name=name, batches=partial(_batches, workbook, name))


def _check_extent(path: Path) -> None:
    """A sheet is allocated as a full rectangle, so one far-off cell could take all memory."""
    with zipfile.ZipFile(path) as archive:
        for name in filter(re.compile(r"xl/worksheets/[^/]+\.xml").fullmatch, archive.namelist()):
            rows = columns = 0
            with archive.open(name) as stream:
                while block := stream.read(1 << 22):
                    rows = max([rows, *map(int, ROW_NUMBER.findall(block))])
                    columns = max([columns, *map(_column_number, set(CELL_ADDRESS.findall(block)))])
            limits.check(rows * columns, limit=limits.WORKBOOK_CELLS, what="cells in a sheet")


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters)))


@contextmanager
def _damage_reported() -> Iterator[None]:
    try:
        yield
    except (Unreadable, KeyboardInterrupt, SystemExit, GeneratorExit):
        raise
    # A panic in the Rust parser arrives as a BaseException.
    except BaseException as error:
        raise Unreadable(
            f"The spreadsheet is damaged, cut short or protected by a password ({error})."
        ) from error


def _batches(workbook: CalamineWorkbook, name: str) -> Iterator[Batch]:
    with _damage_reported():
        sheet = workbook.get_sheet_by_name(name)
        if sheet.end is None:
            return
        height = sheet.end[0] + 1
        yield from batched(
            (number, [_text(cell) for cell in cells], min(number / height, 1.0))
            for number, cells in enumerate(sheet.iter_rows(), 1)
        )


def _text(cell: object) -> str:
    match cell:
        case float() if abs(cell) >= EXACT_BELOW:
            return f"{cell:.14E}"
        case float():
            return repr(cell).removesuffix(".0")
        case timedelta():
            minutes, seconds = divmod(round(cell.total_seconds()), 60)
            return f"{minutes // 60:02}:{minutes % 60:02}:{seconds:02}"
        case date() if str(cell) == "1900-01-01":
            return "24:00"
        case datetime():
            # Serial dates are binary fractions, which fall just short of the second.
            return (cell + timedelta(milliseconds=500)).isoformat(" ", "seconds")
        case _:
            return str(cell).replace("\0", "")
