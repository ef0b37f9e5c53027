"""Which zone a file's times are in: the one it states, or else the one the user gives."""

from datetime import UTC, datetime, timezone, tzinfo
from zoneinfo import ZoneInfo

import numpy as np

from metering.reading.cells.zones import COMMON_ZONES, REGIONS, fixed_zone, iana_zone
from metering.reading.channel import Integers
from metering.reading.errors import OpenAnswer, Unreadable, quoted
from metering.reading.findings import Findings
from metering.reading.timing.changes import offsets
from metering.reading.timing.records import ABSENT
from metering.reading.timing.schedule import Schedule
from metering.reading.understanding import Origin

WINTER = datetime(2025, 1, 15, tzinfo=UTC)


def given_zone(findings: Findings) -> ZoneInfo | None:
    name = findings.answers.timezone
    if not name:
        return None
    if zone := iana_zone(name):
        return zone
    raise Unreadable(f"{quoted(name)} is not a time zone. Use a name such as America/Chicago.")


def zone_to_show(stated: tzinfo, wall: Integers, findings: Findings) -> tzinfo:
    """The user's zone if it keeps these times as the file's does, or else the file's."""
    given = given_zone(findings)
    own = offsets(stated, wall, wall=True)
    if given and _keeps(given, wall - own, own):
        return given
    if given:
        findings.warn(f"The file gives its time zone as {stated}, which was used and not {given}.")
    return stated


def region_of(standard: tzinfo) -> ZoneInfo | None:
    """The zone whose winter time this is, as New York's is EST."""
    regions = map(ZoneInfo, REGIONS.values())
    offset = standard.utcoffset(None) if isinstance(standard, timezone) else None
    return next((zone for zone in regions if zone.utcoffset(WINTER) == offset), None)


def answered_zone(schedule: Schedule, findings: Findings) -> tzinfo:
    """The zone of times for which the file states none."""
    given = given_zone(findings)
    if given:
        findings.settle("timezone", given, Origin.ANSWER, "as answered")
        return given
    prompt = "The file doesn't state the time zone of its times. Which is it?"
    if (bare := schedule.offset == ABSENT).sum() < len(bare):
        line = schedule.lines[bare.argmax()]
        prompt = f"Line {line}: the time has no offset, unlike others. Which is its time zone?"
    findings.ask(OpenAnswer("timezone", prompt, tuple((name, name) for name in COMMON_ZONES)))
    return UTC


def zone_of_offsets(schedule: Schedule, findings: Findings) -> tzinfo:
    """A zone on which to show times that carry their offsets."""
    findings.settle("timezone", "UTC offsets", Origin.FILE, "given with each time")
    epochs, stated = schedule.wall - schedule.offset, schedule.offset
    if (schedule.local_offset != ABSENT).all():
        stated = stated + schedule.local_offset
    if given := given_zone(findings):
        if _keeps(given, epochs, stated):
            return given
        findings.warn(
            f"The file's times carry offsets, which were used and not the time zone {given}."
        )
    if stated.min() < stated.max():
        for zone in map(ZoneInfo, COMMON_ZONES):
            if _keeps(zone, epochs, stated):
                return zone
    return fixed_zone(int(stated[epochs.argmin()]))


def _keeps(zone: tzinfo, epochs: Integers, stated: Integers) -> bool:
    """An end may be written on the clock that held until that instant."""
    return bool(np.all((offsets(zone, epochs) == stated) | (offsets(zone, epochs - 1) == stated)))
