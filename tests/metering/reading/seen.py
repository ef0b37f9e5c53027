"""What was read, in a form that a test can spell out."""

from datetime import UTC, datetime
from zoneinfo import ZoneInfo

from metering.reading import Direction

CHICAGO = ZoneInfo("America/Chicago")


def only(file, direction=Direction.DELIVERED):
    [channel] = [each for each in file.channels if each.direction is direction]
    return channel


def kwh(channel):
    return (channel.mw * channel.length_seconds / 3.6).round(6).tolist()


def minutes(channel):
    return (channel.length_seconds // 60).tolist()


def starts(channel, *, zone=CHICAGO, spelled="%H:%M"):
    return [f"{datetime.fromtimestamp(at, zone):{spelled}}" for at in channel.start_epoch.tolist()]


def utc(channel):
    return starts(channel, zone=UTC)


def first_start(channel):
    return channel.first_start.astimezone(CHICAGO).strftime("%Y-%m-%d %H:%M")


def energy(file):
    """Each meter's readings in kWh. Export is under the meter's name and a minus."""
    return {
        each.meter + "-" * (each.direction is Direction.RECEIVED): kwh(each)
        for each in file.channels
    }


def warned(file, *phrases):
    return any(all(phrase in warning for phrase in phrases) for warning in file.warnings)


def table(header, rows):
    return "\n".join([header, *(",".join(map(str, row)) for row in rows), ""])
