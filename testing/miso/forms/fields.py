import re
from datetime import date, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.forms import DateTimeInput
from metering import dates
from metering.rows import DayField
from registrations.forms.base import LinesField
from testing.miso.models.test import MOST_DEGREES, validate_moment


class MomentField(forms.DateTimeField):
    """In ISO 8601, or as a spreadsheet in the United States writes it."""

    widget = DateTimeInput
    input_formats = [
        f"{day} {time}"
        for day in ("%Y-%m-%d", "%Y/%m/%d", "%m/%d/%Y", "%m/%d/%y")
        for time in ("%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p")
    ]
    default_validators = [validate_moment]
    default_error_messages = {"invalid": "Enter a date and a time, such as 2026-07-14 15:00."}

    def to_python(self, value: Any) -> datetime | None:
        # Django would take a day without a time for midnight.
        if isinstance(value, str) and value and ":" not in value:
            raise ValidationError(self.error_messages["invalid"])
        return super().to_python(value)


class TemperaturesField(LinesField):
    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, dict):
            return "\n".join(f"{day}, {degrees:g}" for day, degrees in sorted(value.items()))
        return value

    def clean(self, value: Any) -> Any:
        found, lines = {}, super().clean(value)
        days = DayField()
        temperatures = forms.FloatField(min_value=-MOST_DEGREES, max_value=MOST_DEGREES)
        for number, line in enumerate(lines, start=1):
            try:
                day, degrees = re.split(r"[,;\s]+", line)
                found[date.isoformat(days.clean(day))] = temperatures.clean(degrees)
            except (ValueError, ValidationError):
                raise ValidationError(f"Line {number} should read like “2026-07-14, 91”.") from None
        if doubtful := dates.in_doubt(lines):
            raise ValidationError(dates.explain_doubt(doubtful[0]))
        return found
