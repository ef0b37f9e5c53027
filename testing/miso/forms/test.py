"""A test's times, and whatever else this registration's terms make it need."""

import re
from datetime import date, datetime
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.forms import DateInput, DateTimeInput
from metering.rows import DayField
from registrations.forms.base import LinesField, RecordForm, VersionField
from registrations.miso.models import Terms
from registrations.models import SEASON_CHOICES
from testing.miso import asset_times
from testing.miso.evidence import Evidence
from testing.miso.models import Demonstration, RealPowerTest

# An aggregation with more than this many assets gives their own times in a spreadsheet.
MOST_ASSETS_TYPED = 10

_BY_METHOD: dict[str, list[str]] = {
    Terms.Method.WEATHER_SENSITIVE: ["mw_per_degree", "temperatures"],
    Terms.Method.DIRECT_LOAD_CONTROL: ["enrolled_units"],
    Terms.Method.CUSTOM: ["custom_baseline_mw"],
}


class PickForm(forms.Form):
    """What the chart shows, and what has been clicked on it."""

    day = DayField(label="Show a day", required=False, widget=DateInput)
    season = forms.ChoiceField(choices=SEASON_CHOICES, required=False, widget=forms.HiddenInput)
    week = DayField(required=False)
    start = forms.DateTimeField(required=False)
    end = forms.DateTimeField(required=False)


class TemperaturesField(LinesField):
    def prepare_value(self, value: Any) -> Any:
        return (
            "\n".join(f"{day}, {degrees:g}" for day, degrees in value.items())
            if isinstance(value, dict)
            else value
        )

    def clean(self, value: Any) -> Any:
        found = {}
        for number, line in enumerate(super().clean(value), start=1):
            try:
                day, degrees = re.split(r"[,;\s]+", line)
                found[date.fromisoformat(day).isoformat()] = forms.FloatField().clean(degrees)
            except (ValueError, ValidationError):
                raise ValidationError(f"Line {number} should read like “2026-07-14, 91”.") from None
        return found


class TestForm(RecordForm[RealPowerTest]):
    temperatures = TemperaturesField(
        required=False,
        help_text="In the hour of the test's end, on its day and the earlier ones. A line each, "
        "as “2026-07-14, 91”.",
    )
    times_file = forms.FileField(
        label="Each asset's own times",
        required=False,
        help_text="Optional. A spreadsheet like the one above. It replaces what is typed.",
    )
    all_curtailed = forms.fields_for_model(Demonstration, ["all_curtailed"])["all_curtailed"]

    class Meta:
        model = RealPowerTest
        fields = [
            "start",
            "end",
            "measured_from",
            "mw_per_degree",
            "enrolled_units",
            "custom_baseline_mw",
            "protected_load_mw",
            "extra_load_mw",
        ]
        widgets = {"start": DateTimeInput, "end": DateTimeInput, "measured_from": forms.RadioSelect}

    def __init__(self, *args: Any, evidence: Evidence, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.evidence, terms = evidence, evidence.case.terms
        self.initial["temperatures"] = self.instance.temperatures
        asked = (
            {"protected_load_mw"} if terms.firm_service else set(_BY_METHOD.get(terms.method, []))
        )
        if not (
            terms.firm_service or terms.residential or terms.method == Terms.Method.METER_BEFORE
        ):
            asked.add("measured_from")
        if len(evidence.meters) > 1:
            asked.add("times_file")
        for name in {"protected_load_mw", "measured_from", "times_file"}.union(
            *_BY_METHOD.values()
        ) - asked:
            del self.fields[name]
        self.typed = evidence.meters if 1 < len(evidence.meters) <= MOST_ASSETS_TYPED else []
        for number, meter in enumerate(self.typed):
            self._ask_of(meter, number)
        self.fields["all_curtailed"] = self.fields.pop("all_curtailed")

    def _ask_of(self, meter: str, number: int) -> None:
        test = self.instance
        edges = {"start": test.asset_starts} | (
            {"end": test.asset_ends} if self.evidence.case.terms.firm_service else {}
        )
        for edge, own in edges.items():
            self.fields[f"{edge}_{number}"] = forms.DateTimeField(
                label=f"Meter {meter}: its own {edge}, if different",
                required=False,
                widget=DateTimeInput,
                initial=datetime.fromisoformat(own[meter]) if meter in own else None,
            )
        if "end" not in edges:
            self.fields[f"out_{number}"] = forms.BooleanField(
                label=f"Meter {meter} took no part, or joined after the test",
                required=False,
                initial=bool(test.pk) and meter not in test.took_part,
            )

    def details(self) -> dict[str, Any]:
        """As the operations take them."""
        given = dict(self.cleaned_data)
        typed = {
            name: {
                meter: value
                for number, meter in enumerate(self.typed)
                if (value := given.pop(f"{prefix}_{number}", None))
            }
            for name, prefix in [
                ("asset_starts", "start"),
                ("asset_ends", "end"),
                ("left_out", "out"),
            ]
        }
        if file := given.pop("times_file", None):
            return given | asset_times.read(file)
        return given | (typed if self.typed else self._kept(given))

    def _kept(self, given: dict[str, Any]) -> dict[str, Any]:
        """A large aggregation keeps its assets' own times for as long as the test's end stays."""
        test, meters = self.stored, self.evidence.meters
        if test is None or test.end != given["end"]:
            return {}
        took_part = set(meters if self.evidence.case.terms.firm_service else test.took_part)
        return {
            "asset_starts": {
                meter: test.start_of(meter) for meter in meters if meter in test.asset_starts
            },
            "asset_ends": {
                meter: test.end_of(meter) for meter in meters if meter in test.asset_ends
            },
            "left_out": [meter for meter in meters if meter not in took_part],
        }

    @property
    def stored(self) -> RealPowerTest | None:
        """Afresh, since validation writes what was typed onto the form's own instance."""
        return RealPowerTest.objects.filter(pk=self.instance.pk).first()


class DraftTestForm(TestForm):
    version = VersionField()
