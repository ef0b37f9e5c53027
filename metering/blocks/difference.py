"""What changes when one load takes another's place."""

from dataclasses import dataclass
from datetime import datetime
from math import isnan
from typing import NamedTuple
from zlib import crc32

import numpy as np

from metering.blocks import slots
from metering.blocks.slots import Flags
from rulebook.load import HOUR_SECONDS, Load
from rulebook.periods import Period

# The same reading given once in kWh and once in MW differs by rounding alone.
RELATIVE_TOLERANCE = 1e-9
FIGURES = ("added", "changed", "unchanged", "removed", "reaffirmed", "before_kwh", "after_kwh")
MOST_EXAMPLES = 5


class Example(NamedTuple):
    """A stored reading that changes, or with no `after_mw`, goes."""

    start: datetime
    before_mw: float
    after_mw: float | None


@dataclass(frozen=True, kw_only=True)
class Difference:
    """The counts are of readings, as in `models.Change`."""

    added: int = 0
    changed: int = 0
    unchanged: int = 0
    removed: int = 0
    reaffirmed: int = 0
    before_kwh: float = 0
    after_kwh: float = 0
    # From the first slot that differs to the last. None if nothing does.
    period: Period | None = None
    # Of the values written over, so that a preview can tell when they are no longer the same.
    checksum: int = 0
    examples: tuple[Example, ...] = ()

    def __add__(self, other: "Difference") -> "Difference":
        return Difference(
            **{name: getattr(self, name) + getattr(other, name) for name in FIGURES},
            period=spanning(self.period, other.period),
            checksum=self.checksum + other.checksum,
            examples=(self.examples + other.examples)[:MOST_EXAMPLES],
        )

    @property
    def figures(self) -> dict[str, float]:
        return {name: getattr(self, name) for name in FIGURES}


def spanning(*periods: Period | None) -> Period | None:
    present = [period for period in periods if period]
    if not present:
        return None
    return Period(min(each.start for each in present), max(each.end for each in present))


def between(before: Load, after: Load, *, offered: Load) -> Difference:
    """`offered` is what the upload read. The energy is summed where it or a change lies."""
    if not len(before.mw):
        return Difference(
            added=int(np.count_nonzero(slots.reading_starts(after))),
            after_kwh=slots.energy_kwh(after),
            period=Period(after.start, after.end) if len(after.mw) else None,
        )
    old, new, given = slots.aligned(before, after, offered)
    had, has = slots.known(old), slots.known(new)
    differs = (had != has) | (had & has & _differing(old, new))
    cleared = slots.marked(old, slots.IN_ADVANCE) & ~slots.marked(new, slots.IN_ADVANCE) & has
    replaces, is_different = _by_reading(new, had), _by_reading(new, differs)
    touched = differs | slots.known(given)
    kwh_per_mw = new.slot_seconds / HOUR_SECONDS * 1000
    return Difference(
        added=int(np.count_nonzero(~replaces)),
        changed=int(np.count_nonzero(replaces & is_different)),
        unchanged=int(np.count_nonzero(~_by_reading(given, differs))),
        removed=int(np.count_nonzero(_by_reading(old, ~has))),
        reaffirmed=int(np.count_nonzero(_by_reading(new, cleared) & ~is_different)),
        before_kwh=float(old.mw[touched & had].sum()) * kwh_per_mw,
        after_kwh=float(new.mw[touched & has].sum()) * kwh_per_mw,
        period=_period_of(differs | cleared, grid=new),
        checksum=crc32(old.mw[differs & had].tobytes()),
        examples=_examples(old, new, where=differs & had),
    )


def _examples(old: Load, new: Load, *, where: Flags) -> tuple[Example, ...]:
    starts = np.flatnonzero(where & (slots.reading_starts(old) | slots.reading_starts(new)))
    return tuple(
        Example(
            old.start + slot * old.slot,
            float(old.mw[slot]),
            None if isnan(new.mw[slot]) else float(new.mw[slot]),
        )
        for slot in starts[:MOST_EXAMPLES].tolist()
    )


def _differing(old: Load, new: Load) -> Flags:
    marks = (old.marks ^ new.marks) & (slots.ESTIMATED | slots.CONTINUED)
    marks |= new.marks & ~old.marks & slots.IN_ADVANCE
    same: Flags = (marks == 0) & np.isclose(old.mw, new.mw, rtol=RELATIVE_TOLERANCE, atol=0)
    return ~same


def _by_reading(load: Load, flags: Flags) -> Flags:
    """For each reading of the load, whether any of its slots is flagged."""
    has = slots.known(load)
    # A reading that began in the month before counts here too, or a change to it could be missed.
    follows_none = has & np.concatenate([[True], ~has[:-1]])
    starts = np.flatnonzero(slots.reading_starts(load) | follows_none)
    found: Flags = np.logical_or.reduceat(flags & has, starts)
    return found


def _period_of(flags: Flags, *, grid: Load) -> Period | None:
    if not flags.any():
        return None
    first, last = np.flatnonzero(flags)[[0, -1]].tolist()
    return Period(grid.start + first * grid.slot, grid.start + (last + 1) * grid.slot)
