"""Which clock a file's times keep: a zone's own, or its standard time all year."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, tzinfo
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from metering.reading.cells.zones import fixed_zone
from metering.reading.channel import Integers
from metering.reading.findings import Findings
from metering.reading.scanning.series import Series, codes_in_use
from metering.reading.timing import zoning
from metering.reading.timing.changes import changes_near, standard_offset
from metering.reading.timing.local import Local
from metering.reading.timing.records import ABSENT
from metering.reading.timing.schedule import Schedule
from metering.reading.understanding import Origin

# Where a file follows the clock changes against its own word, all its meters show it.
WITNESSES = 5


class Clocks(NamedTuple):
    written_in: tzinfo
    shown_in: tzinfo


@dataclass(frozen=True)
class ClockChooser:
    """Chooses for the series that state the same zone, or none."""

    schedule: Schedule
    peers: Sequence[Series]
    findings: Findings
    placed: Callable[[Sequence[Series]], Iterator[Local]]

    def choose(self, *, only_zone: bool) -> Clocks:
        schedule, source = self.schedule, self.peers[0].source
        if source.zone is UTC and (schedule.local_offset != ABSENT).all():
            schedule = replace(schedule, offset=np.zeros_like(schedule.offset))
        if (schedule.offset != ABSENT).all():
            return Clocks(UTC, zoning.zone_of_offsets(schedule, self.findings))
        if source.zone:
            zone = self._as_meant(source.zone) if only_zone else source.zone
            self.findings.settle("timezone", zone, Origin.FILE, source.zone_evidence)
            shown_in = zoning.zone_to_show(zone, self._wall(), self.findings)
        else:
            zone = shown_in = zoning.answered_zone(schedule, self.findings)
        if isinstance(zone, ZoneInfo) and self._ignores_changes(zone):
            zone = fixed_zone(standard_offset(zone, int(schedule.wall.max())))
        return Clocks(zone, shown_in)

    def _wall(self) -> Integers:
        used = codes_in_use(self.peers, of=len(self.schedule.places))
        return self.schedule.wall[self.schedule.places[used]]

    def _as_meant(self, stated: tzinfo) -> tzinfo:
        """Windows calls Chicago's clock "Central Standard Time" in summer too."""
        region, standard_time = zoning.region_of(stated), self.findings.answers.standard_time
        if region is None or standard_time:
            return stated
        if standard_time is None:
            follows = [each.follows(region) for each in self.placed(self.peers[:WITNESSES])]
            if not (follows and all(follows)):
                return stated
            self.findings.warn(
                f"The file gives its time zone as {stated}, but its times skip or repeat an hour "
                f"when the clocks change, so they were read on the clock of {region}."
            )
        return region

    def _ignores_changes(self, zone: tzinfo) -> bool:
        if self.findings.answers.standard_time is not None:
            return self.findings.answers.standard_time
        wall = self.schedule.wall
        springs = [change for change in changes_near(zone, wall) if change.skips]
        if not any(((wall >= each.opens) & (wall < each.closes)).any() for each in springs):
            return False
        if sum(each.vote(zone) for each in self.placed(self.peers)) <= 0:
            return False
        self.findings.warn(
            f"The file has readings both in the hour that the spring clock change skips and in "
            f"the next, so it was read as keeping the standard time of {zone} all year. On the "
            "local clock, its readings move an hour forward while daylight saving time lasts."
        )
        return True
