"""How long each reading is, where only the spacing of the times tells."""

import numpy as np

from metering.reading.channel import Integers
from rulebook.load import HOUR_SECONDS

# Fewer equal steps in a row than this are gaps, not a change of the meter's interval.
STEADY_STEPS = 4


def commonest_step(times: Integers) -> int:
    """Of the steps of up to an hour between distinct times; 0 if there is none."""
    steps = np.diff(times)
    if (steps < 0).any():
        steps = np.diff(np.sort(times))
    steps = steps[(steps > 0) & (steps <= HOUR_SECONDS)]
    return int(np.bincount(steps).argmax()) if len(steps) else 0


def spaced_lengths(times: Integers, *, step: int, ends: bool) -> Integers:
    """Each time's length, following a meter that changes its interval from `step`."""
    steps = np.abs(np.diff(times))
    odd = steps[(steps != step) & (steps > 0) & (steps <= HOUR_SECONDS)]
    in_order = np.count_nonzero(steps == step) * 2 > len(steps)
    if in_order and len(odd) < STEADY_STEPS and not (odd < step).any():
        return np.broadcast_to(np.int64(step), len(times))
    # An end is to the time before it as a start is to the time after.
    distinct, which = np.unique(-times if ends else times, return_inverse=True)
    return _lengths_ahead(distinct, step)[which]


def _lengths_ahead(times: Integers, step: int) -> Integers:
    gaps = np.diff(times, append=times[-1] + 2 * HOUR_SECONDS)
    firsts = np.flatnonzero(np.diff(gaps, prepend=0))
    counts = np.diff(firsts, append=len(gaps))
    steady = np.repeat(counts >= STEADY_STEPS, counts) & (HOUR_SECONDS % gaps == 0)
    steady &= times % gaps == 0
    steady |= gaps == step
    latest = np.maximum.accumulate(np.where(steady, np.arange(len(gaps)), -1))
    lengths = np.where(latest < 0, gaps[steady.argmax()] if steady.any() else step, gaps[latest])
    return np.where((gaps < lengths) & (lengths % gaps == 0), gaps, lengths)


def snapped(clock: Integers, *, midnight: Integers) -> Integers:
    """A logger stamps each reading some seconds off its interval, and never the same number."""
    steps = np.diff(np.unique(midnight + clock))
    if len(steps) < STEADY_STEPS or not np.ptp(clock % 60):
        return clock
    step = round(np.median(steps) / 60) * 60
    if not step or HOUR_SECONDS % step:
        return clock
    turns = np.exp(2j * np.pi * clock / step)
    phase = np.angle(turns.mean()) / (2 * np.pi) * step
    grid = np.rint((clock - phase) / step).astype(np.int64) * step
    near = np.abs(clock - grid).max() < 60 and np.abs(clock - grid - phase).max() < step / 4
    return grid if near else clock
