"""Each asset's own part in a test, as rows of a spreadsheet."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from operator import itemgetter
from typing import Any

from django import forms
from django.core.files import File
from django.utils import timezone

from core.errors import Refused
from metering.rows import YesNoField
from registrations import sheets
from registrations.findings import listed
from testing.miso.evidence import Evidence
from testing.miso.forms.fields import MomentField
from testing.miso.models import TestRecord

_ALIASES = {"meter_number": ["meter"], "start": ["start time"], "end": ["end time"]}


class AssetTimesRow(forms.Form):
    meter_number = sheets.TextField()
    took_part = YesNoField(required=False)
    start = MomentField(required=False)
    end = MomentField(required=False)


def sheet(evidence: Evidence, test: TestRecord | None) -> Iterator[Sequence[object]]:
    yield ["Meter number", "Took part", "Start", "End"]
    took_part = set(evidence.times(test).starts if test else evidence.meters)
    for meter in evidence.meters:
        own = [times.get(meter) for times in (test.asset_starts, test.asset_ends)] if test else []
        yield [meter, meter in took_part, *(at and _local(at) for at in own)]


def read(file: "File[Any]") -> dict[str, Any]:
    """As `tests.filled` takes them. An empty time is the test's own."""
    sheets.require_size(file)
    checked = sheets.read(file, AssetTimesRow(), name=str(file.name), aliases=_ALIASES)
    if checked.ignored_headings and "start" not in checked.headings:
        # Its times may be in a column that would be passed over in silence.
        raise Refused(
            f"{file.name} has no column “Start”, but has {listed(checked.ignored_headings)}."
        )
    checked.reject_repeats(itemgetter("meter_number"), name="meter_number")
    rows = {row["meter_number"]: row for row in sheets.all_or_none(checked, name=str(file.name))}
    return {
        "asset_starts": {meter: row["start"] for meter, row in rows.items() if row["start"]},
        "asset_ends": {meter: row["end"] for meter, row in rows.items() if row["end"]},
        "left_out": [meter for meter, row in rows.items() if row["took_part"] is False],
    }


def _local(text: str) -> str:
    return f"{timezone.localtime(datetime.fromisoformat(text)):%Y-%m-%d %H:%M}"
