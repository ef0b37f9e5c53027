import math
import re
from decimal import Decimal
from typing import Any

from django import forms
from django.core.exceptions import ValidationError

from core.forms import DateInput, GridInput
from metering.rows import DayField
from participants.models import Organisation
from registrations.forms.base import LinesField
from settlements.miso.events import calls, measuring
from settlements.miso.models import Call, CallHour, Event, Instruction


class DeclareForm(forms.ModelForm[Event]):
    day = DayField(widget=DateInput)

    class Meta:
        model = Event
        fields = ["kind", "day", "first_hour", "last_hour", "lbas", "note"]
        widgets = {"kind": forms.RadioSelect, "lbas": forms.CheckboxSelectMultiple}


class InstructForm(forms.Form):
    """A field for each participant that has yet to be instructed."""

    def __init__(self, *args: Any, event: Event, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.organisations: dict[str, Organisation] = {}
        for organisation, (available, owed) in calls.by_participant(event).items():
            if available:
                self.organisations[f"mw_{organisation.pk}"] = organisation
                self.fields[f"mw_{organisation.pk}"] = forms.DecimalField(
                    label=f"{organisation} (MW)",
                    min_value=0,
                    max_digits=12,
                    decimal_places=6,
                    required=False,
                    initial=_typed(owed),
                    help_text=f"It has up to {_typed(available)} MW available, and must answer "
                    f"with up to {_typed(owed)} MW.",
                )

    def amounts(self) -> dict[Organisation, Decimal]:
        return {self.organisations[name]: mw for name, mw in self.cleaned_data.items() if mw}


class ReportForm(forms.Form):
    """A figure for each resource and hour. At first, the instruction shared by availability."""

    def __init__(self, *args: Any, instruction: Instruction, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.calls = list(instruction.calls.select_related("revision").prefetch_related("hours"))
        self.binding, owed = calls.binding_mw(instruction), calls.owed_mw(self.calls)
        # One field serves every cell, of which there may be thousands.
        field = forms.FloatField(min_value=0, required=False, widget=GridInput)
        for call in self.calls:
            for hour in call.hours.all():
                name = f"{call.pk}_{hour.hour_ending}"
                self.fields[name] = field
                self[name].label = f"{call}, hour ending {hour.hour_ending}"
                share = (
                    hour.owed_mw
                    and self.binding[hour.hour_ending] * hour.owed_mw / owed[hour.hour_ending]
                )
                suggested = math.ceil(round(share * 1000, 6)) / 1000
                self.initial[name] = _typed(
                    hour.target_mw if instruction.reported_at else suggested
                )

    def rows(self) -> list[tuple[Call, list[tuple[CallHour, forms.BoundField]]]]:
        return [
            (call, [(hour, self[f"{call.pk}_{hour.hour_ending}"]) for hour in call.hours.all()])
            for call in self.calls
        ]

    def targets(self) -> dict[int, list[float]]:
        return {
            call.pk: [self.cleaned_data[field.name] or 0 for _, field in hours]
            for call, hours in self.rows()
        }


class InputsForm(forms.Form):
    temperatures = LinesField(
        help_text="For the event's day and each earlier one, a line like “2026-07-14, 91, 93”, "
        "with a figure for each hour."
    )
    enrolled_units = forms.IntegerField(
        min_value=1, max_value=10**9, help_text="How many units the metered assets are a sample of."
    )
    custom_mw = forms.CharField(
        label="Custom baseline (MW)", help_text="A figure for each hour, with commas between."
    )

    def __init__(self, *args: Any, call: Call, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.count = len(call.event.hours)
        self.fields = {name: self.fields[name] for name in measuring.asked(call)}
        self.initial = {name: _as_typed(each) for name, each in call.method_inputs.items()}

    def clean_custom_mw(self) -> list[float]:
        cells = re.split(r"[,;\s]+", self.cleaned_data["custom_mw"])
        return self._figures(cells, least=0, most=10**6)

    def clean_temperatures(self) -> dict[str, list[float]]:
        lines = (re.split(r"[,;\s]+", line) for line in self.cleaned_data["temperatures"])
        return {
            str(forms.DateField(input_formats=["%Y-%m-%d"]).clean(day)): self._figures(
                rest, least=-200, most=200
            )
            for day, *rest in lines
        }

    def _figures(self, cells: list[str], *, least: int, most: int) -> list[float]:
        if len(cells) != self.count:
            raise ValidationError(f"Give {self.count} figures, one for each hour of the event.")
        return [forms.FloatField(min_value=least, max_value=most).clean(cell) for cell in cells]


def _typed(mw: float) -> str:
    return f"{mw:f}".rstrip("0").rstrip(".")


def _as_typed(given: Any) -> str:
    if isinstance(given, dict):
        return "\n".join(f"{day}, {_as_typed(figures)}" for day, figures in sorted(given.items()))
    return ", ".join(map(_typed, given)) if isinstance(given, list) else str(given)
