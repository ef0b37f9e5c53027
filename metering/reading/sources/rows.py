"""A sheet as batches of text columns, whatever kind of file it came from."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from itertools import zip_longest
from typing import NamedTuple, Self

import numpy as np

from metering.reading import limits
from metering.reading.channel import Flags, Integers
from metering.reading.sources import arrow
from metering.reading.sources.arrow import Texts

BATCH_CELLS = 2_000_000


class Row(NamedTuple):
    """Trimmed cells, under the line or row number that an editor shows."""

    number: int
    cells: tuple[str, ...]

    def cell(self, index: int) -> str:
        return self.cells[index] if index < len(self.cells) else ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell]


def clean(cell: str) -> str:
    """A cell without padding, or the marks that keep a spreadsheet from taking it as a number."""
    cell = cell.strip().strip("\ufeff\u200b\x1a")
    if cell.startswith(('="', '"')) and cell.endswith('"'):
        return cell.removeprefix("=")[1:-1].strip()
    if cell.startswith("'"):
        return cell[1:].removesuffix("'").strip()
    return cell


@dataclass(frozen=True)
class Batch:
    """Consecutive rows, held by column and not yet trimmed."""

    columns: Sequence[Texts]
    lines: Integers
    # How much of the sheet has been read once this batch is.
    fraction: float

    @classmethod
    def of(cls, rows: Sequence[Sequence[str]], *, lines: Sequence[int], fraction: float) -> Self:
        columns = [arrow.texts(column) for column in zip_longest(*rows, fillvalue="")]
        return cls(columns or [arrow.texts([""] * len(rows))], np.array(lines, np.int64), fraction)

    def __len__(self) -> int:
        return len(self.lines)

    def column(self, index: int) -> Texts:
        return self.columns[index] if index < len(self.columns) else arrow.blanks(len(self))

    def cut(self, start: int, stop: int) -> "Batch":
        columns = [column[start:stop] for column in self.columns]
        return Batch(columns, self.lines[start:stop], self.fraction)

    def take(self, positions: Integers) -> "Batch":
        if len(positions) and positions[-1] - positions[0] + 1 == len(positions):
            return self.cut(int(positions[0]), int(positions[-1]) + 1)
        columns = [arrow.take(column, positions) for column in self.columns]
        return Batch(columns, self.lines[positions], self.fraction)

    def blank(self) -> Flags:
        return np.asarray(np.logical_and.reduce([arrow.blank(each) for each in self.columns]))

    def rows(self) -> list[Row]:
        cells = zip(*(map(clean, column.to_pylist()) for column in self.columns), strict=True)
        return list(map(Row, self.lines.tolist(), cells))


def batched(rows: Iterator[tuple[int, Sequence[str], float]]) -> Iterator[Batch]:
    """Gather (line, cells, fraction read) so that one very wide row can't widen a million."""
    held: list[Sequence[str]] = []
    lines: list[int] = []
    width, fraction = 1, 0.0
    for line, cells, fraction in rows:
        if len(cells) > width:
            limits.check(len(cells), limit=limits.COLUMNS, what="columns")
            width = len(cells)
        if width * len(held) > BATCH_CELLS:
            yield Batch.of(held, lines=lines, fraction=fraction)
            held, lines, width = [], [], max(len(cells), 1)
        held.append(cells)
        lines.append(line)
    if held:
        yield Batch.of(held, lines=lines, fraction=fraction)


def read_ahead(batches: Iterator[Batch]) -> Iterator[Batch]:
    """Arrow works without the interpreter's lock, so the next batch is split meanwhile."""
    pool = ThreadPoolExecutor(1)
    try:
        coming = pool.submit(next, batches, None)
        while (batch := coming.result()) is not None:
            coming = pool.submit(next, batches, None)
            yield batch
    finally:
        pool.shutdown(wait=False)


@dataclass(frozen=True, kw_only=True)
class Sheet:
    format: str
    name: str = ""
    # Empty for a workbook.
    separator: str = ""
    batches: Callable[[], Iterator[Batch]]
