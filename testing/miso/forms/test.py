"""A test's times, and whatever else this registration's terms make it need."""

from copy import copy
from datetime import datetime
from typing import Any

from django import forms

from core.forms import DateInput
from metering.rows import DayField
from registrations.forms.base import RecordForm, VersionField
from registrations.miso.models import Terms
from registrations.models import SEASON_CHOICES
from testing.miso import asset_times
from testing.miso.evidence import Evidence
from testing.miso.forms.fields import MomentField, TemperaturesField
from testing.miso.measuring import NEEDED_BY_METHOD
from testing.miso.models import Demonstration, RealPowerTest

# An aggregation with more than this many assets gives their own times in a spreadsheet.
MOST_ASSETS_TYPED = 10

# What may be asked of the whole test besides its times, in order.
_PARTICULARS = [
    "measured_from",
    *(name for names in NEEDED_BY_METHOD.values() for name in names),
    "protected_load_mw",
    "extra_load_mw",
]
# The prefix of each asset's own field, by the name that the operations give to all of them.
_PREFIXES = {"asset_starts": "start", "asset_ends": "end", "left_out": "out"}


class PickForm(forms.Form):
    """What the chart shows, and what has been clicked on it."""

    day = DayField(label="Show a day", required=False, widget=DateInput)
    season = forms.ChoiceField(choices=SEASON_CHOICES, required=False, widget=forms.HiddenInput)
    week = DayField(required=False)
    start = MomentField(required=False)
    end = MomentField(required=False)


class TestForm(RecordForm[RealPowerTest]):
    temperatures = TemperaturesField(
        required=False,
        help_text="In the hour of the test's end, on its day and the earlier ones. A line each, "
        "as “2026-07-14, 91”.",
    )
    times_file = forms.FileField(
        label="Filled-in spreadsheet",
        required=False,
        help_text="It replaces any of the assets' own times that are typed.",
    )
    all_curtailed = forms.fields_for_model(Demonstration, ["all_curtailed"])["all_curtailed"]

    class Meta:
        model = RealPowerTest
        fields = ["start", "end", *_PARTICULARS]
        field_classes = {"start": MomentField, "end": MomentField}
        widgets = {"measured_from": forms.RadioSelect}

    def __init__(
        self, *args: Any, evidence: Evidence, present: RealPowerTest | None, **kwargs: Any
    ) -> None:
        # A copy, since validation writes what was typed onto the form's instance.
        super().__init__(*args, instance=copy(present), **kwargs)
        self.evidence, self.present = evidence, present
        for name in {*_PARTICULARS, "times_file"} - self._asked():
            del self.fields[name]
        self.typed = evidence.meters if 1 < len(evidence.meters) <= MOST_ASSETS_TYPED else []
        for number, meter in enumerate(self.typed):
            self._ask_of(meter, number)

    def particulars(self) -> list[forms.BoundField]:
        return [self[name] for name in _PARTICULARS if name in self.fields]

    def by_asset(self) -> list[list[forms.BoundField]]:
        names = ([f"{prefix}_{n}" for prefix in _PREFIXES.values()] for n in range(len(self.typed)))
        return [[self[name] for name in row if name in self.fields] for row in names]

    def assets_differ(self) -> bool:
        return bool(self.present and any(self._kept(end=self.present.end).values()))

    def details(self) -> dict[str, Any]:
        """As the operations take them."""
        given = dict(self.cleaned_data)
        typed = {
            name: {
                meter: value
                for number, meter in enumerate(self.typed)
                if (value := given.pop(f"{prefix}_{number}", None))
            }
            for name, prefix in _PREFIXES.items()
        }
        if file := given.pop("times_file", None):
            return given | asset_times.read(file)
        if len(self.evidence.meters) > MOST_ASSETS_TYPED:
            return given | self._kept(end=given["end"])
        return given | typed

    def _asked(self) -> set[str]:
        terms = self.evidence.case.terms
        asked = {"extra_load_mw"} | ({"times_file"} if len(self.evidence.meters) > 1 else set())
        if terms.firm_service:
            return asked | {"protected_load_mw"}
        if not (terms.residential or terms.method == Terms.Method.METER_BEFORE):
            asked.add("measured_from")
        return asked.union(NEEDED_BY_METHOD.get(terms.method, ()))

    def _ask_of(self, meter: str, number: int) -> None:
        test, firm_service = self.instance, self.evidence.case.terms.firm_service
        edges = {"start": test.asset_starts} | ({"end": test.asset_ends} if firm_service else {})
        for edge, own in edges.items():
            self.fields[f"{edge}_{number}"] = MomentField(
                label=f"Meter {meter}: its own {edge}",
                required=False,
                initial=datetime.fromisoformat(own[meter]) if meter in own else None,
            )
        if not firm_service:
            self.fields[f"out_{number}"] = forms.BooleanField(
                label=f"Meter {meter} took no part, or joined after the test",
                required=False,
                initial=bool(self.present) and meter not in test.took_part,
            )

    def _kept(self, *, end: datetime) -> dict[str, Any]:
        """A large aggregation keeps its assets' own times for as long as the test's end stays."""
        test = self.present
        if test is None or test.end != end:
            return {}
        times = self.evidence.times(test)
        return {
            "asset_starts": {m: at for m, at in times.starts.items() if m in test.asset_starts},
            "asset_ends": {m: at for m, at in times.ends.items() if m in test.asset_ends},
            "left_out": [meter for meter in self.evidence.meters if meter not in times.starts],
        }


class DraftTestForm(TestForm):
    version = VersionField()
