"""A file at a glance, kept with its upload: totals, a chart and the coverage by season."""

import struct
from collections.abc import Sequence
from datetime import UTC, datetime
from typing import Any

import numpy as np

from core.templatetags.figures import moment
from metering import months
from metering.blocks import slots
from metering.blocks.table import FLOAT64
from metering.intake import cutting
from metering.models import FileMeter, Upload
from metering.reading import Channel, Direction, MeterFile
from rulebook import wording
from rulebook.load import HOUR_SECONDS, Load
from rulebook.periods import Period

# Three years of 15-minute slots. A longer or finer file is charted by the hour.
MOST_CHART_SLOTS = 110_000
CHART_HEADER = struct.Struct("<qq")


def describe(upload: Upload, file: MeterFile, rows: Sequence[FileMeter]) -> None:
    """Fill in what the pages show of the meters that aren't skipped. Nothing is saved."""
    present = [row for row in rows if row.match != FileMeter.Match.WITHDRAWN]
    for row in present:
        _add_totals(row, file)
    kept = {row.name for row in present if row.match != FileMeter.Match.SKIPPED}
    channels = [channel for channel in file.channels if channel.meter in kept]
    delivered = [channel for channel in channels if channel.direction is Direction.DELIVERED]
    upload.chart, upload.coverage = _chart_and_coverage(delivered) if delivered else (b"", [])
    upload.warnings = list(file.warnings)
    _note_readings_in_advance(upload, channels)


def chart_of(upload: Upload) -> Load | None:
    if not upload.chart:
        return None
    first_epoch, slot_seconds = CHART_HEADER.unpack_from(upload.chart)
    mw = np.frombuffer(upload.chart, FLOAT64, offset=CHART_HEADER.size)
    return Load(upload.name, first_epoch, slot_seconds, mw, np.zeros(len(mw), np.uint8))


def _add_totals(row: FileMeter, file: MeterFile) -> None:
    delivered, received = file.channel(row.name), file.channel(row.name, Direction.RECEIVED)
    channels = [channel for channel in (delivered, received) if channel]
    row.start = min(channel.first_start for channel in channels)
    row.end = max(channel.last_end for channel in channels)
    row.interval_minutes = channels[0].interval_minutes
    if delivered:
        row.readings, row.missing = delivered.readings, delivered.missing
        row.total_kwh, row.peak_mw = delivered.total_kwh, float(delivered.mw.max())
    if received:
        row.export_kwh = received.total_kwh


def _chart_and_coverage(channels: Sequence[Channel]) -> tuple[bytes, list[dict[str, Any]]]:
    first_hour = min(int(channel.start_epoch[0]) for channel in channels) // HOUR_SECONDS
    end_hour = -(-max(int(channel.last_end.timestamp()) for channel in channels) // HOUR_SECONDS)
    first_epoch, seconds = first_hour * HOUR_SECONDS, (end_hour - first_hour) * HOUR_SECONDS
    slot = int(np.gcd.reduce([HOUR_SECONDS, *(each.interval_seconds for each in channels)]))
    slot = slot if seconds // slot <= MOST_CHART_SLOTS else HOUR_SECONDS
    summed, seen = np.zeros(seconds // slot), np.zeros(seconds // slot, bool)
    complete = np.zeros(end_hour - first_hour, np.int64)
    for load in map(cutting.load_of, channels):
        epoch, mw = slots.means(load, seconds=HOUR_SECONDS)
        complete[(epoch - first_epoch) // HOUR_SECONDS :][: len(mw)] += ~np.isnan(mw)
        epoch, mw = slots.means(load, seconds=slot)
        at, has = (epoch - first_epoch) // slot, ~np.isnan(mw)
        summed[at : at + len(mw)] += np.where(has, mw, 0)
        seen[at : at + len(mw)] |= has
    values = np.where(seen, summed, np.nan).astype(FLOAT64)
    shares = Load("", first_epoch, HOUR_SECONDS, complete / len(channels), complete.astype("u1"))
    return CHART_HEADER.pack(first_epoch, slot) + values.tobytes(), _by_season(shares)


def _by_season(shares: Load) -> list[dict[str, Any]]:
    """`shares` holds, for each hour, the share of the meters for which it is complete."""
    return [
        {"season": name, "share": float(np.nansum(shares.hourly(p.start, p.end))) / p.hours}
        for name, p in months.seasons_touching(Period(shares.start, shares.end)).items()
    ]


def _note_readings_in_advance(upload: Upload, channels: Sequence[Channel]) -> None:
    count, ends = 0, []
    for channel in channels:
        first = cutting.first_in_advance(channel, uploaded_at=upload.uploaded_at)
        if first < channel.readings:
            count += channel.readings - first
            ends.append(int(channel.start_epoch[first] + channel.length_seconds[first]))
    upload.in_advance_from = datetime.fromtimestamp(min(ends), UTC) if ends else None
    if count:
        upload.warnings.append(
            f"The file has {wording.count(count, 'reading')} dated in the future, after "
            f"{moment(upload.uploaded_at)}. Such readings are kept, but can't serve as a test "
            "until they are uploaded again after they have happened."
        )
