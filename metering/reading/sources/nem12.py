"""NEM12, the standard in which a numbered record names a channel and those under it hold days."""

import re
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from metering.reading.errors import Unreadable
from metering.reading.sources.rows import Batch, Row, Sheet, batched

CHANNEL, DAY, QUALITY = "200", "300", "400"
# The standard keeps the market's time all year.
HEADER = ["NMI", "Channel", "Unit", "Length (minutes)", "Date", "Start (AEST)", "Value", "Quality"]
OPENING = re.compile(rb"\W*(?:100,NEM12,|200,\w{10},(?:\w*,){5}\w+,\d+,.*\n300,\d{8},)")

Line = tuple[int, list[str], float]


def is_nem12(head: bytes) -> bool:
    return OPENING.match(head) is not None


def unfolded(sheet: Sheet) -> Sheet:
    """The same readings as a table with a row for each."""
    return replace(sheet, format="NEM12", batches=partial(_batches, sheet))


def _batches(sheet: Sheet) -> Iterator[Batch]:
    return batched(_lines(sheet))


def _lines(sheet: Sheet) -> Iterator[Line]:
    yield 0, HEADER, 0.0
    channel = Row(0, ())
    # Held back, since the records that follow a day may mark some of its readings.
    day: list[Line] = []
    for batch in sheet.batches():
        for row in batch.rows():
            if row.cell(0) == QUALITY:
                for _, cells, _ in day[_count(row, 1) - 1 : _count(row, 2)]:
                    cells[-1] = row.cell(3)[:1]
            elif row.cell(0) == CHANNEL:
                channel = row
            elif row.cell(0) == DAY:
                yield from day
                day = [(row.number, cells, batch.fraction) for cells in _day(row, channel)]
    yield from day


def _day(row: Row, channel: Row) -> Iterator[list[str]]:
    if not channel.cells:
        raise Unreadable(f"Line {row.number}: no record above it names the meter.")
    minutes = _count(channel, 8)
    starts = range(0, 24 * 60, minutes)
    about = [channel.cell(1), channel.cell(4), channel.cell(7), str(minutes), row.cell(1)]
    quality = row.cell(2 + len(starts))[:1]
    if not quality.isalpha():
        raise Unreadable(f"Line {row.number}: the day doesn't have {len(starts)} readings.")
    for index, start in enumerate(starts, 2):
        yield [*about, f"{start // 60}:{start % 60:02}", row.cell(index), quality]


def _count(row: Row, index: int) -> int:
    if not re.fullmatch(r"0*[1-9]\d{0,3}", row.cell(index)[:10]):
        raise Unreadable(f"Line {row.number}: cell {index + 1} must be a whole number.")
    return int(row.cell(index)[:10])
