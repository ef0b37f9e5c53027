"""Turns the series of one timetable into runs on the true clock."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from datetime import tzinfo
from typing import NamedTuple

import numpy as np

from metering.reading.answers import Stamps
from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.channel import Floats, Integers
from metering.reading.errors import WrongKind
from metering.reading.findings import Findings, counted
from metering.reading.runs import Run, too_coarse, within_an_hour
from metering.reading.scanning.series import Series, Source
from metering.reading.timing.clocks import ClockChooser, Clocks
from metering.reading.timing.edges import marked_edge
from metering.reading.timing.lengths import commonest_step, spaced_lengths
from metering.reading.timing.local import Local
from metering.reading.timing.records import ABSENT
from metering.reading.timing.schedule import Schedule
from rulebook.load import HOUR_SECONDS


class _Times(NamedTuple):
    stated: tuple[object, ...]
    places: Integers
    local: Local


class Placer:
    def __init__(self, schedule: Schedule, series: Sequence[Series], findings: Findings) -> None:
        self._schedule = schedule
        self._series = series
        self._findings = findings
        self._absolute = bool((schedule.offset != ABSENT).all())
        self._clocks: dict[tzinfo | None, Clocks] = {}
        self._last: _Times | None = None

    def runs(self) -> Iterator[Run]:
        """Each series is emptied as it is placed, so that the file is never in memory twice."""
        by_zone: dict[tzinfo | None, list[Series]] = {}
        for series in self._series:
            by_zone.setdefault(series.source.zone, []).append(series)
        for zone, peers in by_zone.items():
            chooser = ClockChooser(self._schedule, peers, self._findings, placed=self._locals)
            self._clocks[zone] = chooser.choose(only_zone=len(by_zone) == 1)
        for series in self._series:
            try:
                if run := self._run(series):
                    yield within_an_hour(run, self._findings)
            except WrongKind as refusal:
                self._findings.leave_out(series.source.description, refusal)
            series.clear()

    def _locals(self, peers: Sequence[Series]) -> Iterator[Local]:
        for series in peers:
            codes, values, _ = series.arrays()
            with suppress(WrongKind):
                yield self._local(series.source, self._schedule.places[codes], values)

    def _run(self, series: Series) -> Run | None:
        source, schedule = series.source, self._schedule
        codes, values, estimated = series.arrays()
        places = schedule.places[codes]
        written_in, shown_in = self._clocks[source.zone]
        local = self._local(source, places, values)
        if self._absolute:
            epoch, kept = local.start, ~np.isnan(values)
        else:
            local.place(written_in)
            epoch, kept = local.epoch, local.kept & ~np.isnan(values)
            if (schedule.offset != ABSENT).any():
                offset = schedule.offset[places]
                epoch = np.where(offset == ABSENT, epoch, local.start - offset)
        length = local.length
        if length.min() <= 0:
            length = np.where(length > 0, length, length + HOUR_SECONDS)
        run = Run(
            meter=source.meter,
            label=source.label,
            direction=source.direction,
            unit=self._findings.unit(source.unit, evidence=source.unit_evidence),
            zone=shown_in,
            start_epoch=epoch,
            length_seconds=length,
            values=values,
            estimated=estimated,
        )
        self._warn_of_changes(run, local)
        return run.only(kept & (length > 0))

    def _local(self, source: Source, places: Integers, values: Floats) -> Local:
        """Meters mostly share their times, and so the work on them."""
        stated = source.stamps, source.length_seconds, source.usual_length_seconds
        last = self._last
        if not (last and last.stated == stated and np.array_equal(last.places, places)):
            last = self._last = _Times(stated, places, self._intervals(source, places))
        return replace(last.local, start=last.local.start.copy(), values=values)

    def _intervals(self, source: Source, places: Integers) -> Local:
        schedule = self._schedule
        ends = marked_edge(source, schedule.shape, self._findings) is Stamps.END
        times = schedule.wall[places]
        if self._absolute:
            times -= schedule.offset[places]
        length = self._lengths(source, times, stated=schedule.length[places], ends=ends)
        return Local(
            start=times - length if ends else times,
            length=length,
            midnight=schedule.midnight[places],
            values=np.empty(0),
            repeated=schedule.repeated[places],
            counted=schedule.counted,
            ends=ends,
        )

    def _lengths(
        self, source: Source, times: Integers, *, stated: Integers, ends: bool
    ) -> Integers:
        if stated.all():
            return stated
        if source.length_seconds:
            spaced = np.broadcast_to(np.int64(source.length_seconds), len(times))
        else:
            step = commonest_step(times) or self._step_of_few(source, times)
            spaced = spaced_lengths(times, step=step, ends=ends)
        return np.where(stated, stated, spaced) if stated.any() else spaced

    def _step_of_few(self, source: Source, times: Integers) -> int:
        """The length of readings of which no two lie within an hour."""
        gaps = np.diff(np.unique(times)).astype(np.int64)
        at_midnight = not (np.unique(times) % DAY_SECONDS).any()
        regular = len(gaps) >= 3 and (gaps == np.median(gaps)).mean() > 0.5
        by_the_day = len(gaps) >= 2 and not ((gaps + HOUR_SECONDS) % DAY_SECONDS > 7200).any()
        if len(gaps) and (at_midnight or regular or by_the_day):
            raise too_coarse(float(np.median(gaps)))
        if step := source.usual_length_seconds or self._schedule.step:
            return min(step, HOUR_SECONDS)
        step = int(np.gcd.reduce(np.append(times, HOUR_SECONDS)))
        self._findings.warn(
            f"Too few readings show how long each is. They were taken as {step // 60} minutes."
        )
        return step

    def _warn_of_changes(self, run: Run, local: Local) -> None:
        if local.moved:
            self._findings.warn(
                f"{run.subject}: {counted(len(local.moved))} in the hour that the spring clock "
                f"change skips moved an hour forward, the first to {run.when(local.moved[0])}.",
                kind="the spring clock change",
            )
        if local.overrunning:
            self._findings.warn(
                f"{run.subject}: left out {counted(len(local.overrunning))} past the 24th hour "
                f"of a day on which the clocks don't go back in {run.zone}, the first at "
                f"{run.when(local.overrunning[0])}.",
                kind="days of 25 hours",
            )
