"""Merges a meter's runs of one direction, so that each moment has one reading at most."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from metering.reading.answers import Unit
from metering.reading.channel import Flags
from metering.reading.findings import WARNINGS_OF_A_KIND, Findings, counted
from metering.reading.runs import Run
from rulebook.load import HOUR_SECONDS


def merged(runs: Sequence[Run], findings: Findings) -> Run:
    """One run in MW, in order. Finer readings come before coarser, and energy before demand."""
    whole = _joined([_in_megawatts(run) for run in runs])
    if (np.diff(whole.start_epoch) >= whole.length_seconds[:-1]).all():
        return whole
    standing = np.repeat(
        [2 * run.derived + (not run.unit.is_energy) for run in runs], list(map(len, runs))
    )
    tiers = whole.length_seconds * 4 + standing
    kept = whole.only(np.zeros(len(whole), np.bool_))
    for tier in np.unique(tiers):
        rivals = whole.only(tiers == tier)
        covered = _covered(rivals, by=kept)
        if covered.any():
            _tell_of_covered(rivals.only(covered), findings)
        rivals = _without_overlaps(_without_repeats(rivals.only(~covered), findings), findings)
        kept = _joined([kept, rivals])
        kept = kept.only(np.argsort(kept.start_epoch, kind="stable"))
    return kept


def _in_megawatts(run: Run) -> Run:
    mw = run.values / run.unit.per_mega
    if run.unit.is_energy:
        mw *= HOUR_SECONDS / run.length_seconds
    return replace(run, values=mw, unit=Unit.MW)


def _joined(runs: Sequence[Run]) -> Run:
    if len(runs) == 1:
        return runs[0]
    return replace(
        runs[0],
        start_epoch=np.concatenate([run.start_epoch for run in runs]),
        length_seconds=np.concatenate([run.length_seconds for run in runs]),
        values=np.concatenate([run.values for run in runs]),
        estimated=np.concatenate([run.estimated for run in runs]),
    )


def _covered(run: Run, *, by: Run) -> Flags:
    """Which readings share any time with `by`, whose own are in order and don't overlap."""
    ended = np.searchsorted(by.start_epoch + by.length_seconds, run.start_epoch, side="right")
    begun = np.searchsorted(by.start_epoch, run.start_epoch + run.length_seconds)
    return np.asarray(begun > ended)


def _tell_of_covered(run: Run, findings: Findings) -> None:
    findings.warn(
        f"{run.subject}: {counted(len(run))} of {run.length_seconds[0] // 60} minutes went "
        "unused, since finer or more direct readings cover the same time.",
        kind="readings given twice over",
    )


def _without_repeats(run: Run, findings: Findings) -> Run:
    """Of values for one interval: one that isn't zero, then one not estimated, then the last."""
    order = np.argsort(run.start_epoch, kind="stable")
    if np.diff(run.start_epoch[order]).all():
        return run.only(order)
    run = run.only(np.lexsort((~run.estimated, run.values != 0, run.start_epoch)))
    last = np.append(np.diff(run.start_epoch) > 0, True)
    winner = np.flatnonzero(last)[np.cumsum(last) - last]
    same = np.isclose(run.values, run.values[winner], rtol=1e-9, atol=0)
    if len(repeats := np.flatnonzero(same & ~last)):
        findings.warn(
            f"{run.subject}: dropped {counted(len(repeats), 'exact repeat')}, "
            f"the first at {run.when(repeats[0])}.",
            kind="exact repeats",
        )
    conflicts = np.flatnonzero(~same)
    findings.contested |= len(conflicts) * 10 > len(run)
    for loser in conflicts[: WARNINGS_OF_A_KIND // 2]:
        findings.warn(
            f"{run.subject}: the interval from {run.when(loser)} has two different values. "
            f"{_energy(run, winner[loser])} was kept and {_energy(run, loser)} was left out.",
            kind="different values for one interval",
        )
    if len(rest := conflicts[WARNINGS_OF_A_KIND // 2 :]):
        findings.warn(
            f"{run.subject}: left out {counted(len(rest), 'more value')} that another value for "
            f"the same interval contradicts, the last at {run.when(rest[-1])}.",
            kind="meters with many such intervals",
        )
    return run.only(last)


def _energy(run: Run, position: np.integer) -> str:
    kw = run.values[position] * 1000
    return f"{kw * run.length_seconds[position] / HOUR_SECONDS:.10g} kWh ({kw:.10g} kW)"


def _without_overlaps(run: Run, findings: Findings) -> Run:
    """Of readings of one length that overlap, those on the grid that most of them keep."""
    if (np.diff(run.start_epoch) >= run.length_seconds[:-1]).all():
        return run
    phase = run.start_epoch % run.length_seconds
    on_grid = phase == np.bincount(phase).argmax()
    stray = ~on_grid & _covered(run, by=run.only(on_grid))
    rest = np.flatnonzero(~stray)
    stray[rest[1:][np.diff(run.start_epoch[rest]) < run.length_seconds[0]]] = True
    findings.warn(
        f"{run.subject}: left out {counted(int(stray.sum()))} overlapping others, "
        f"the first at {run.when(stray.argmax())}.",
        kind="overlapping readings",
    )
    return run.only(~stray)
