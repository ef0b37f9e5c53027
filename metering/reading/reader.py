"""Reads a meter file from end to end."""

from collections.abc import Callable
from datetime import datetime
from pathlib import Path

import numpy as np

from metering.reading.answers import NO_ANSWERS, Answers, Role
from metering.reading.channel import Channel, Direction, MeterFile
from metering.reading.errors import Unreadable
from metering.reading.table import find_header, read_table
from metering.reading.understanding import Column, Origin, Setting, Understanding
from rulebook.load import Load

ROLES = {"meter": Role.METER, "interval_start": Role.START, "mw": Role.DELIVERED}


def read_meter_file(
    path: Path | str,
    *,
    name: str | None = None,
    answers: Answers = NO_ANSWERS,
    progress: Callable[[float], None] | None = None,
) -> MeterFile:
    header = find_header(read_table(path, name=name), dict.fromkeys(ROLES, ()), required=ROLES)
    meters: dict[str, dict[int, float]] = {}
    for line, cells in header.records():
        try:
            start = int(datetime.fromisoformat(cells["interval_start"]).timestamp())
            meters.setdefault(cells["meter"], {})[start] = float(cells["mw"] or "nan")
        except ValueError as error:
            raise Unreadable(f"Line {line}: {error}.") from error
    if progress:
        progress(1.0)
    understanding = Understanding(
        format="Text separated by commas",
        columns=tuple(Column(index, key, ROLES[key]) for key, index in header.columns.items()),
        first_rows=tuple(row.cells for row in header.rows[:10]),
        unit=Setting("MW", Origin.FILE, "from the heading 'mw'"),
        timezone=Setting("UTC offsets", Origin.FILE, "given with each time"),
        stamps=Setting("start", Origin.FILE, "from the heading 'interval_start'"),
        layout=",".join(header.columns),
    )
    channels = tuple(_channel(meter, readings) for meter, readings in meters.items())
    return MeterFile(channels=channels, warnings=(), suspects=(), understanding=understanding)


def _channel(meter: str, readings: dict[int, float]) -> Channel:
    starts = np.array(sorted(readings))
    mw = np.array([readings[start] for start in starts])
    kept = ~np.isnan(mw)
    return Channel(
        meter=meter,
        direction=Direction.DELIVERED,
        start_epoch=starts[kept],
        length_seconds=np.full(kept.sum(), np.diff(starts).min(initial=3600)),
        mw=mw[kept],
        estimated=np.zeros(kept.sum(), bool),
    )


def read_loads(path: Path | str, *, answers: Answers = NO_ANSWERS) -> dict[str, Load]:
    """The load delivered to each meter of a file."""
    channels = read_meter_file(path, answers=answers).channels
    return {each.meter: each.load() for each in channels if each.direction is Direction.DELIVERED}
