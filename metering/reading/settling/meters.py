"""Decides which runs belong to one meter, and makes each meter's channels."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import combinations, islice
from pathlib import PurePosixPath

import numpy as np

from metering.reading.cells import words as w
from metering.reading.channel import Channel, Direction
from metering.reading.findings import Findings
from metering.reading.layout.headings import NET
from metering.reading.runs import Run
from metering.reading.settling.flows import differenced, one_way, passes
from metering.reading.settling.merging import merged
from metering.reading.settling.screening import screened
from metering.reading.table import lost_digits

SUM_OF_METERS = re.compile(r"(?i)(?:grand |sub ?)?totals?|sum|all meters")
MOST_COMPARISONS = 2_000


def channels(runs: Iterable[Run], *, file_name: str, findings: Findings) -> Iterator[Channel]:
    by_meter: dict[str, list[Run]] = {}
    for run in runs:
        by_meter.setdefault(run.meter, []).append(run)
    several = len(by_meter) > 1
    for meter in list(by_meter):
        own = by_meter.pop(meter)
        if SUM_OF_METERS.fullmatch(meter) and several:
            findings.warn(f"The rows of {meter!r} were left out, as the sum of the other meters.")
            continue
        if lost_digits(meter):
            findings.warn(
                f"A spreadsheet has rounded a meter's number to {meter}, so it may stand for "
                "several meters. Use the file as the utility gave it.",
                kind="rounded meter numbers",
            )
        for name, parts in _told_apart(meter, _without_net(own), findings).items():
            parts = [replace(run, meter=name or stem(file_name)) for run in parts]
            yield from _channels(parts, named=bool(name), findings=findings)


def stem(file_name: str) -> str:
    name = PurePosixPath(file_name.replace("\\", "/")).name
    return re.sub(r"(?i)(?:\.[a-z]{2,4})?(?:\.gz|\.zip)?$", "", name, count=1) or name


def _without_net(runs: list[Run]) -> list[Run]:
    """Beside what was delivered, the net of the two directions adds nothing."""
    gross = [run for run in runs if not NET.search(w.words(run.label))]
    if any(run.direction is Direction.DELIVERED for run in gross):
        return [run if run in gross else replace(run, label="", derived=True) for run in runs]
    return runs


def _told_apart(meter: str, runs: list[Run], findings: Findings) -> dict[str, list[Run]]:
    """Channels, sheets or files that give other values for the same times are other meters."""
    pairs = (pair for pair in combinations(runs, 2) if pair[0].label != pair[1].label)
    if not any(_clash(*pair) for pair in islice(pairs, MOST_COMPARISONS)):
        return {meter: runs}
    found: dict[str, list[Run]] = {}
    for run in runs:
        name = f"{meter} {run.label}".strip() if meter else stem(run.label)
        found.setdefault(name, []).append(run)
    if meter:
        findings.warn(
            f"Meter {meter} has several channels for the same times. Each was read as a meter "
            f"of its own: {', '.join(found)}.",
            kind="meters with several channels",
        )
    return found


def _clash(one: Run, other: Run) -> bool:
    kinds = {(r.direction, r.unit.is_energy, r.derived, r.length_seconds[0]) for r in (one, other)}
    if len(kinds) > 1:
        return False
    _, here, there = np.intersect1d(one.start_epoch, other.start_epoch, return_indices=True)
    differing = int((one.values[here] != other.values[there]).sum())
    return len(here) * 2 > min(len(one), len(other)) and differing * 10 > len(here)


def _channels(runs: Sequence[Run], *, named: bool, findings: Findings) -> Iterator[Channel]:
    flows = [
        flow
        for run in runs
        for part in passes(screened(run, findings))
        for flow in one_way(differenced(part, findings), findings)
        if len(flow)
    ]
    if flows and all(flow.direction is Direction.RECEIVED for flow in flows):
        findings.warn(
            f"Meter {flows[0].meter}: all its readings were read as energy sent to the grid.",
            kind="meters with no load",
        )
    for direction in Direction:
        if parts := [flow for flow in flows if flow.direction is direction]:
            whole = merged(parts, findings)
            yield Channel(
                meter=whole.meter,
                direction=direction,
                start_epoch=whole.start_epoch,
                length_seconds=whole.length_seconds,
                mw=whole.values,
                estimated=whole.estimated,
                zone=whole.zone,
                named=named,
            )
