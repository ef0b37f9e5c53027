"""A sheet's rows, with a way to look ahead and to put rows back."""

from collections import deque
from collections.abc import Iterator

import numpy as np

from metering.reading.sources.rows import Batch, Row


class Feed:
    def __init__(self, batches: Iterator[Batch]) -> None:
        self._batches = batches
        self._held: deque[Batch] = deque()

    def take(self, most: int) -> Batch | None:
        """Up to `most` rows, or None at the end."""
        batch = self._held.popleft() if self._held else next(self._batches, None)
        if batch and len(batch) > most:
            self.put_back(batch.cut(most, len(batch)))
            return batch.cut(0, most)
        return batch

    def put_back(self, batch: Batch) -> None:
        if len(batch):
            self._held.appendleft(batch)

    def peek(self, *, cells: int) -> tuple[list[Row], bool]:
        """The next rows, to about this many cells, and whether they are the last."""
        taken: list[Batch] = []
        rows: list[Row] = []
        while (cells > 0 or len(rows) < 30) and (batch := self.take(30)):
            taken.append(batch)
            rows += batch.rows()
            cells -= len(batch) * max(len(batch.columns), 10)
        following = self.take(1)
        for batch in reversed([*taken, following] if following else taken):
            self.put_back(batch)
        return rows, following is None

    def skip_to(self, line: int) -> None:
        while batch := self.take(1 << 30):
            if batch.lines[-1] >= line:
                self.put_back(batch.cut(int(np.searchsorted(batch.lines, line)), len(batch)))
                return
