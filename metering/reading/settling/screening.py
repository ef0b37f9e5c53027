"""Leaves out the values that can't be readings, judged against the meter's own."""

from datetime import datetime

import numpy as np

from metering.reading.channel import Flags, Floats, Suspect
from metering.reading.findings import Findings, counted
from metering.reading.runs import Run

NINES = np.array(
    sorted(
        {10.0**digits - 10.0**-places for digits in range(3, 13) for places in range(4)}
        | {2.0**bits - less for bits in (15, 16, 31, 32) for less in (0, 1)}
    )
)
# A few lone readings this many times above all the others are absurd.
LEAP = 100
FEW = 0.01
# A few in a row may be a plant that started or stopped, so they must be higher.
LEAP_IN_A_ROW = 10_000
# Many must be higher still.
VAST_LEAP = 100_000
# More than the world's demand.
MOST_MEGA = 1e8
MOST_SUSPECTS = 50_000


def screened(run: Run, findings: Findings) -> Run:
    for test, reason in (
        (_sentinels, "a placeholder for no data"),
        (_absurd, "far beyond the meter's other readings"),
    ):
        if len(run) and (bad := test(run)).any():
            _tell(run.only(bad), reason, findings)
            run = run.only(~bad)
    return run


def _sentinels(run: Run) -> Flags:
    """-99999 and its like, where no true reading comes near them."""
    values = run.values
    found = np.zeros(len(values), np.bool_)
    if values.min() < 0:
        negative = values < 0
        marked = negative & _is_nines(-values)
        others = -values[negative & ~marked]
        if run.unit.per_mega > 1 and (others == 1).all() and (values > 0).any():
            marked, others = negative, others[:0]
        found |= marked & (-values > 3 * others.max(initial=0))
    if values.max() >= 9999 and _is_nines(values.max(keepdims=True))[0]:
        marked = _is_nines(values) & (values >= 9999)
        found |= marked & (values > 3 * np.abs(values[~marked & ~found]).max(initial=0))
    return found


def _is_nines(values: Floats) -> Flags:
    nearest = NINES[np.minimum(np.searchsorted(NINES, values - 1e-4), len(NINES) - 1)]
    return np.asarray(np.abs(nearest - values) < 1e-4)


def _absurd(run: Run) -> Flags:
    sizes = np.abs(run.values)
    ceiling = MOST_MEGA * run.unit.per_mega
    if np.count_nonzero(sizes > sizes.max() / LEAP) * 2 > np.count_nonzero(sizes):
        return sizes > ceiling
    ordered = np.sort(sizes[(sizes > 0) & (sizes <= ceiling)])
    above = np.arange(len(ordered) - 1, 0, -1)
    leaps = np.log(ordered[1:]) - np.log(ordered[:-1])
    few = (leaps >= np.log(LEAP)) & (above <= max(FEW * len(ordered), 2))
    breaks = (few | (leaps >= np.log(VAST_LEAP))) & (above * 2 < len(ordered))
    if not breaks.any():
        return sizes > ceiling
    usual_top = ordered[breaks.argmax()]
    high = np.pad(sizes > usual_top, 1)
    in_a_row = (high[:-2] | high[2:]) & (sizes < min(usual_top * LEAP_IN_A_ROW, ceiling))
    return np.asarray(high[1:-1] & ~in_a_row)


def _tell(bad: Run, reason: str, findings: Findings) -> None:
    findings.warn(
        f"{bad.subject}: left out {counted(len(bad), 'value')} as {reason}, the first "
        f"{bad.values[0]:.12g} {bad.unit} at {bad.when(0)}.",
        kind="values that were left out",
    )
    room = max(MOST_SUSPECTS - len(findings.suspects), 0)
    findings.suspects += [
        Suspect(
            meter=bad.meter,
            direction=bad.direction,
            start=datetime.fromtimestamp(start, bad.zone),
            value=value,
            unit=str(bad.unit),
            reason=reason,
        )
        for start, value in zip(
            bad.start_epoch[:room].tolist(), np.nan_to_num(bad.values[:room]).tolist(), strict=True
        )
    ]
