"""Readings on the true clock, as the file gave them and before any is judged."""

from dataclasses import dataclass, replace
from datetime import tzinfo
from typing import Self

import numpy as np

from metering.reading.answers import Unit
from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.channel import Direction, Flags, Floats, Integers
from metering.reading.errors import WrongKind
from metering.reading.findings import Findings, counted, when
from rulebook.load import HOUR_SECONDS


@dataclass(frozen=True, eq=False, kw_only=True)
class Run:
    """One meter's values of one kind, in the file's order."""

    # Empty if the file names none.
    meter: str
    # What tells these values from others of the meter: a channel's name, a sheet's or a file's.
    label: str = ""
    direction: Direction
    unit: Unit
    zone: tzinfo
    start_epoch: Integers
    length_seconds: Integers
    values: Floats
    estimated: Flags
    # Worked out from other readings, and so second to any that state the same interval.
    derived: bool = False

    def __len__(self) -> int:
        return len(self.values)

    def only(self, kept: Flags | Integers) -> Self:
        if kept.dtype == np.bool_ and kept.all():
            return self
        return replace(
            self,
            start_epoch=self.start_epoch[kept],
            length_seconds=self.length_seconds[kept],
            values=self.values[kept],
            estimated=self.estimated[kept],
        )

    @property
    def subject(self) -> str:
        """How a warning about these readings begins."""
        name = f"Meter {self.meter}" if self.meter else "The meter"
        return f"{name}, export" if self.direction is Direction.RECEIVED else name

    def when(self, position: int | np.integer) -> str:
        return when(self.start_epoch[position], self.zone)


def too_coarse(seconds: float) -> WrongKind:
    if seconds >= 27 * DAY_SECONDS:
        content = "monthly totals"
    elif seconds >= DAY_SECONDS - HOUR_SECONDS:
        content = "daily totals" if seconds < 2 * DAY_SECONDS else "totals over several days"
    else:
        content = f"readings {seconds / 60:,.0f} minutes apart"
    return WrongKind.holding(content)


def within_an_hour(run: Run, findings: Findings) -> Run:
    """Without the readings that are too long to be load. Raises if all are."""
    long = run.length_seconds > HOUR_SECONDS
    if long.all():
        raise too_coarse(float(np.median(run.length_seconds)))
    if long.any():
        findings.warn(
            f"{run.subject}: left out {counted(int(long.sum()))} longer than an hour, "
            f"the first at {run.when(long.argmax())}.",
            kind="readings longer than an hour",
        )
    return run.only(~long)
