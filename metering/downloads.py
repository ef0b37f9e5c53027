"""A meter's readings as a spreadsheet that the portal can read back, and an upload's own file."""

from collections.abc import Iterator, Mapping, Sequence

from django.http import FileResponse
from django.utils.text import slugify

from core import exports
from core.errors import Refused
from metering.blocks import readings
from metering.blocks.readings import Readings
from metering.models import Meter, Upload
from metering.reading import Direction
from rulebook.periods import Period

HEADER = ("meter", "interval_start", "interval_end", "direction", "mw", "quality")


def of_readings(meter: Meter, period: Period, *, file_format: str) -> FileResponse:
    channels = {way: readings.of(meter, period, direction=way) for way in Direction}
    if file_format == "xlsx" and sum(map(len, channels.values())) >= exports.XLSX_MAX_ROWS:
        raise Refused("That is more readings than a worksheet holds. Take fewer days, or CSV.")
    name = slugify(f"meter {meter.number}")
    return exports.download(_rows(meter, channels), name=name, file_format=file_format)


def of_original(upload: Upload) -> FileResponse:
    # Whatever its name says, a browser must never open a user's file as a page of this site.
    return FileResponse(
        upload.file.open("rb"),
        as_attachment=True,
        filename=upload.name,
        content_type="application/octet-stream",
    )


def _rows(meter: Meter, channels: Mapping[Direction, Readings]) -> Iterator[Sequence[object]]:
    yield HEADER
    for direction, channel in channels.items():
        for start, end, mw, estimated in channel:
            yield meter.number, start, end, direction, mw, "estimated" if estimated else "actual"
