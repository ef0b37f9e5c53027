"""Values sorted by whose they are, in as little memory as will hold them."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from metering.reading import limits
from metering.reading.answers import Stamps, Unit
from metering.reading.channel import Direction, Flags, Floats
from metering.reading.timing.timetable import Codes, Timetable

# Sorting many rows at once keeps a series in few pieces, even if meters alternate row by row.
SORTED_AT_ONCE = 1_000_000
DISCARDED = -1


@dataclass(frozen=True, kw_only=True)
class Source:
    """All that a file says about some values, besides their times."""

    timetable: Timetable
    # The member, sheet, section and column. Only equality matters.
    place: tuple[object, ...]
    meter: str
    label: str
    direction: Direction
    unit: Unit | None
    zone: tzinfo | None
    stamps: Stamps | None
    # Stated with each reading; and stated in a title, which is trusted less than the times are.
    length_seconds: int
    usual_length_seconds: int
    unit_evidence: str = field(compare=False)
    zone_evidence: str = field(compare=False)
    description: str = field(compare=False)


class Piece(NamedTuple):
    codes: Codes
    values: Floats
    estimated: Flags


@dataclass(eq=False)
class Series:
    source: Source
    pieces: list[Piece] = field(default_factory=list)

    def arrays(self) -> Piece:
        return Piece(*map(np.concatenate, zip(*self.pieces, strict=True)))

    def clear(self) -> None:
        self.pieces.clear()

    @property
    def has_values(self) -> bool:
        return any(not np.isnan(piece.values).all() for piece in self.pieces)


def codes_in_use(series: Iterable[Series], *, of: int) -> Flags:
    """Which of a timetable's codes these series have values for."""
    used = np.zeros(of, np.bool_)
    for each in series:
        for piece in each.pieces:
            used[piece.codes] = True
    return used


class Collector:
    def __init__(self) -> None:
        self.series: list[Series] = []
        self._numbers: dict[Source, int] = {}
        self._waiting: list[tuple[Codes, Codes, Floats, Flags]] = []
        self._waiting_count = self._count = 0

    def number(self, source: Source) -> int:
        if source not in self._numbers:
            limits.check(len(self.series) + 1, limit=limits.METERS, what="meters and channels")
            self._numbers[source] = len(self.series)
            self.series.append(Series(source))
        return self._numbers[source]

    def add(self, numbers: Codes, piece: Piece) -> None:
        """Add values, each to the series of its number."""
        self._count += len(numbers)
        limits.check(self._count, limit=limits.READINGS, what="readings")
        self._waiting.append((numbers, *piece))
        self._waiting_count += len(numbers)
        if self._waiting_count >= SORTED_AT_ONCE:
            self.flush()

    def flush(self) -> None:
        if not self._waiting_count:
            return
        numbers, *columns = map(np.concatenate, zip(*self._waiting, strict=True))
        self._waiting, self._waiting_count = [], 0
        if (numbers[1:] < numbers[:-1]).any():
            # numpy sorts 16-bit keys by radix, several times as fast.
            keys = numbers.astype(np.int16) if len(self.series) < 2**15 else numbers
            order = np.argsort(keys, kind="stable")
            numbers, columns = numbers[order], [column[order] for column in columns]
        firsts = [0, *(np.flatnonzero(numbers[1:] != numbers[:-1]) + 1).tolist()]
        for first, stop in zip(firsts, [*firsts[1:], len(numbers)], strict=True):
            if numbers[first] != DISCARDED:
                piece = Piece(*(column[first:stop] for column in columns))
                self.series[numbers[first]].pieces.append(piece)
