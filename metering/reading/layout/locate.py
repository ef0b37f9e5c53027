"""Finds where a table of readings starts, and which rows above it are its header."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from metering.reading.cells import words as w
from metering.reading.cells.moments import parse_moment, parse_span
from metering.reading.cells.numbers import is_number, is_placeholder
from metering.reading.layout import headings
from metering.reading.sources.rows import Row

SAMPLE_ROWS = 300
SAMPLE_CELLS = 15_000
# Times come before the readings, or just after them.
ANCHOR_COLUMNS = 30
DATE_LABEL = re.compile(r"(?i)\b(?:date|from|to|start|end|period|on|through)\W*$|:$")


@dataclass(frozen=True, kw_only=True)
class Site:
    """The top of a table."""

    titles: Sequence[Row]
    header: Sequence[Row]
    sample: Sequence[Row]

    @property
    def headings(self) -> list[str]:
        """One for each column, joined down a header of several rows."""
        stacked = zip_longest(*(row.cells for row in self.header), fillvalue="")
        found = [" ".join(" ".join(parts).split()) for parts in stacked]
        used = [*self.header, *self.sample]
        width = max(index + 1 for row in used for index, cell in enumerate(row.cells) if cell)
        return (found + [""] * width)[:width]


def locate(rows: Sequence[Row]) -> Site | None:
    rows = [row for row in rows if any(row.cells)]
    first = _first_reading(rows)
    if first is None:
        return None
    anchors = _anchors(rows[first])
    while first and _is_reading_too(rows[first - 1], like=rows[first], anchors=anchors):
        first -= 1
    if first > 1 and is_header(rows[first - 2]) and _has_same_figures(*rows[first - 1 : first + 1]):
        first -= 1
    top, bottom = _header_extent(rows[:first], below=rows[first])
    return Site(
        titles=rows[:top] + rows[bottom:first],
        header=rows[top:bottom],
        sample=_sample(rows[first:], anchors),
    )


def is_written_time(cell: str) -> bool:
    """Whether a cell is a date or a time by its spelling, and can't be a mere number."""
    if not re.search(r"\d", cell) or is_number(cell):
        return False
    moment = parse_moment(cell) or (parse_span(cell) or [None])[0]
    return bool(moment and (moment.date or (moment.clock and not moment.clock.numbered)))


def is_header(row: Row) -> bool:
    """Whether a row among the readings starts another table."""
    if headings.clock_labels(row.cells):
        return True
    cells = row.filled
    if len(cells) < 2 or is_number(cells[0]) or any(map(is_written_time, cells)):
        return False
    timed = any(len(cell) < 60 and headings.TIME.search(w.words(cell)) for cell in cells)
    return timed and not any(re.fullmatch(r"\d{1,3}|.*\d[.,]\d+", cell) for cell in cells)


def _anchors(row: Row) -> set[int]:
    """The columns that could hold this row's date or time."""
    cells = row.cells[:ANCHOR_COLUMNS]
    return {
        index
        for index, cell in enumerate(cells)
        if (is_written_time(cell) or _is_numeric_date(cell, row))
        and not (index and DATE_LABEL.search(cells[index - 1]))
    }


def _is_numeric_date(cell: str, row: Row) -> bool:
    if re.fullmatch(r"(?:19|20)\d\d", cell):
        return sum(map(is_number, row.cells[:ANCHOR_COLUMNS])) >= 4
    return is_number(cell) and (_is_dated(cell) or (len(cell) == 5 and _is_dated(f"0{cell}")))


def _first_reading(rows: Sequence[Row]) -> int | None:
    """The first row with a time and a figure, under which the next row has a time too."""
    lone = None
    for position, row in enumerate(rows):
        anchors = _anchors(row)
        if not anchors or not _has_figure(row, anchors) or _is_wide_header(row):
            continue
        if any(anchors & _anchors(below) for below in rows[position + 1 : position + 2]):
            return position
        if lone is None and position and is_header(rows[position - 1]):
            lone = position
    return lone


def _has_figure(row: Row, anchors: set[int]) -> bool:
    written = any(not is_number(row.cells[index]) for index in anchors)
    return sum(map(is_number, row.cells)) >= (1 if written else 2) or (
        written and any(cell and is_placeholder(cell) for cell in row.cells)
    )


def _is_wide_header(row: Row) -> bool:
    return not any(map(_is_dated, row.cells[:5])) and bool(headings.clock_labels(row.cells))


def _is_dated(cell: str) -> bool:
    return bool((moment := parse_moment(cell)) and moment.date)


def _has_same_figures(row: Row, below: Row) -> bool:
    """Whether a row with no time is filled as the reading under it is, and so is a bad one."""
    shapes = [[(bool(cell), is_number(cell)) for cell in each.cells] for each in (row, below)]
    labelled = w.is_total(row.filled[0]) or headings.meter_rank(w.words(row.filled[0])) is not None
    return shapes[0] == shapes[1] and not labelled and not _is_wide_header(row)


def _is_reading_too(row: Row, *, like: Row, anchors: set[int]) -> bool:
    """Whether the row above the first reading is one as well, though blank or garbled."""
    if _is_wide_header(row):
        return False
    if anchors <= _anchors(row):
        # Over times of day, a date that stands alone is a title.
        return len(row.filled) > 1 or any(map(_is_dated, like.cells[:ANCHOR_COLUMNS]))
    garbled = any(re.match(r"\d+[-/.:]\d", row.cell(index)) for index in anchors)
    figures = [index for index, cell in enumerate(like.cells) if is_number(cell)]
    return garbled and any(is_number(row.cell(index)) for index in figures)


def _header_extent(above: Sequence[Row], *, below: Row) -> tuple[int, int]:
    """The header's rows. A rule or a section's title may stand between it and the readings."""
    for position in reversed(range(len(above))[-4:]):
        if _heads(above[position], below):
            stacked = _upper_rows(above[:position], header=above[position], below=below)
            return position - stacked, position + 1
    return len(above), len(above)


def _heads(row: Row, below: Row) -> bool:
    cells = [cell for cell in row.filled if re.search(r"\w", cell)]
    if not cells or row.filled[0].endswith(":") or w.is_total(row.cell(0)):
        return False
    if len(cells) == 1:
        return not row.cell(0) and is_number(below.cell(row.cells.index(cells[0])))
    label = w.words(row.cell(0))
    is_fact = headings.meter_rank(label) is not None or headings.UNIT.fullmatch(label)
    if len(cells) == 2 and (is_fact or "zone" in label or is_written_time(cells[1])):
        return False
    return len(cells) * 2 >= len(below.filled) or is_header(row)


def _upper_rows(above: Sequence[Row], *, header: Row, below: Row) -> int:
    """Rows that stack on the header: names over units, or meters over the same heading."""
    figures = [index for index, cell in enumerate(below.cells) if is_number(cell)]
    if not figures or headings.clock_labels(header.cells):
        return 0
    count = 0
    names = [header.cell(index) for index in figures]
    timed = is_header(header)
    for row in reversed(above[-3:]):
        parts = [row.cell(index) for index in figures]
        repeats = len(set(names)) < len(names) and all(parts)
        units = len(parts) > 1 and all(w.find_unit(part) and len(part) < 7 for part in parts)
        wrapped = len(row.filled) == len(header.filled) > 2 and any(
            w.find_unit(name) and part and not headings.own_words(f"{part} {name}")
            for part, name in zip(parts, names, strict=True)
        )
        if not (repeats or units or wrapped or (not timed and is_header(row) and any(parts))):
            break
        count += 1
        names = [f"{part} {name}" for part, name in zip(parts, names, strict=True)]
        timed = timed or is_header(row)
    return count


def _sample(rows: Sequence[Row], anchors: set[int]) -> list[Row]:
    size = max(min(SAMPLE_ROWS, SAMPLE_CELLS // len(rows[0].cells)), 10)
    sample = [rows[0]]
    for row in rows[1:size]:
        timed = any(re.search(r"\d", row.cell(index)) for index in anchors)
        if timed and (len(row.filled) > 1 or len(rows[0].filled) == 1):
            if not w.is_total(row.filled[0]) and not _is_wide_header(row):
                sample.append(row)
        elif is_header(row):
            break
    return sample
