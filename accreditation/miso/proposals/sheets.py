"""The spreadsheet of past Resource Adequacy Hours."""

from collections import defaultdict
from datetime import date
from typing import Any

from django import forms
from django.core.files import File

from metering.rows import DayField
from registrations import sheets

_ALIASES = {"day": ["day", "operating day", "market day"], "hour_ending": ["he"]}


class AdequacyHourRow(forms.Form):
    day = DayField(label="Date")
    hour_ending = forms.IntegerField(min_value=1, max_value=24)


def read_adequacy_hours(file: "File[Any]") -> dict[date, list[int]]:
    """Each day's hours ending."""
    sheets.require_size(file)
    checked = sheets.read(file, AdequacyHourRow(), name=str(file.name), aliases=_ALIASES)
    hours = defaultdict(list)
    for row in sheets.all_or_none(checked, name=str(file.name)):
        hours[row["day"]].append(row["hour_ending"])
    return hours
