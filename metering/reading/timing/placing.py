"""Turns the series of one timetable into runs on the true clock."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import UTC, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from metering.reading.answers import Stamps
from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.cells.zones import fixed_zone
from metering.reading.channel import Floats, Integers
from metering.reading.errors import WrongKind
from metering.reading.findings import Findings, counted
from metering.reading.runs import Run, too_coarse, within_an_hour
from metering.reading.scanning.series import Series, Source
from metering.reading.timing import zoning
from metering.reading.timing.changes import changes_near, standard_offset
from metering.reading.timing.edges import marked_edge
from metering.reading.timing.lengths import commonest_step, spaced_lengths
from metering.reading.timing.local import Local
from metering.reading.timing.schedule import Schedule
from metering.reading.timing.timetable import ABSENT
from rulebook.load import HOUR_SECONDS


class Placer:
    def __init__(self, schedule: Schedule, series: Sequence[Series], findings: Findings) -> None:
        self._schedule = schedule
        self._series = series
        self._findings = findings
        self._absolute = bool((schedule.offset != ABSENT).all())
        self._clocks: dict[tzinfo | None, tuple[tzinfo, tzinfo]] = {}

    def runs(self) -> Iterator[Run]:
        """Each series is emptied as it is placed, so that the file is never in memory twice."""
        for series in self._series:
            if series.source.zone not in self._clocks:
                self._clocks[series.source.zone] = self._choose_clocks(series.source)
        for series in self._series:
            try:
                if run := self._run(series):
                    yield within_an_hour(run, self._findings)
            except WrongKind as refusal:
                self._findings.leave_out(series.source.description, refusal)
            series.clear()

    def _choose_clocks(self, source: Source) -> tuple[tzinfo, tzinfo]:
        """The clock that the times are written in, and the one to show them on."""
        if self._absolute:
            return UTC, zoning.zone_of_offsets(self._schedule, self._findings)
        if source.zone is UTC and (self._schedule.local_offset != ABSENT).all():
            in_utc = replace(self._schedule, offset=np.zeros_like(self._schedule.offset))
            return UTC, zoning.zone_of_offsets(in_utc, self._findings)
        zone = zoning.zone_of_source(source, self._schedule, self._findings)
        if not isinstance(zone, ZoneInfo) or not self._ignores_changes(zone, source.zone):
            return zone, zone
        return fixed_zone(standard_offset(zone, int(self._schedule.wall.max()))), zone

    def _ignores_changes(self, zone: tzinfo, stated: tzinfo | None) -> bool:
        if self._findings.answers.standard_time is not None:
            return self._findings.answers.standard_time
        wall = self._schedule.wall
        springs = [change for change in changes_near(zone, wall) if change.skips]
        if not any(((wall >= each.opens) & (wall < each.closes)).any() for each in springs):
            return False
        peers = [series for series in self._series if series.source.zone == stated]
        if sum(self._vote(series, zone) for series in peers) <= 0:
            return False
        self._findings.warn(
            f"The file has readings both in the hour that the spring clock change skips and in "
            f"the next, so it was read as keeping the standard time of {zone} all year. On the "
            "local clock, its readings move an hour forward while daylight saving time lasts."
        )
        return True

    def _vote(self, series: Series, zone: tzinfo) -> int:
        codes, values, _ = series.arrays()
        try:
            return self._local(series.source, self._schedule.places[codes], values).vote(zone)
        except WrongKind:
            return 0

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
            values=values,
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
        gaps: Integers = np.diff(np.unique(times))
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
