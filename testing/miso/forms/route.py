from copy import copy
from typing import Any

from django import forms

from core.forms import DateInput
from registrations.forms.base import EitherField, RecordForm, VersionField
from testing.miso.evidence import Evidence, Route
from testing.miso.models import (
    DeclaredInstruction,
    DeferralNotice,
    Demonstration,
    Determination,
    PerformanceRecord,
)
from testing.miso.sections import ROUTE_FIELDS


class RouteForm(RecordForm[Demonstration]):
    version = VersionField()

    class Meta:
        model = Demonstration
        fields = ["route"]
        widgets = {"route": forms.RadioSelect}

    def __init__(self, *args: Any, evidence: Evidence, **kwargs: Any) -> None:
        super().__init__(*args, instance=copy(evidence.demonstration), **kwargs)
        field, gone = self.fields["route"], not evidence.case.rules.credit_waiver_available.value
        assert isinstance(field, forms.ChoiceField)
        field.choices = [
            choice for choice in Route.choices if not (gone and choice[0] == Route.CREDIT_WAIVER)
        ]


class StatementsForm(RecordForm[Demonstration]):
    """What the chosen route asks to be stated."""

    version = VersionField()

    class Meta:
        model = Demonstration
        fields = list(dict.fromkeys(name for names in ROUTE_FIELDS.values() for name in names))

    def __init__(self, *args: Any, evidence: Evidence, **kwargs: Any) -> None:
        super().__init__(*args, instance=copy(evidence.demonstration), **kwargs)
        self.fields = {
            name: self.fields[name] for name in [*ROUTE_FIELDS[evidence.route], "version"]
        }


class DeclarationForm(forms.ModelForm[DeclaredInstruction]):
    class Meta:
        model = DeclaredInstruction
        fields = ["day", "description", "fully_met"]
        widgets = {"day": DateInput}


class PerformanceForm(forms.ModelForm[PerformanceRecord]):
    class Meta:
        model = PerformanceRecord
        fields = ["day", "kind", "description"]
        widgets = {"day": DateInput}


class NoticeForm(RecordForm[DeferralNotice]):
    class Meta:
        model = DeferralNotice
        fields = DeferralNotice.STATED
        widgets = {"test_expected_on": DateInput}


class DeterminationForm(forms.ModelForm[Determination]):
    approved = EitherField(label="Decision", yes="Approve", no="Reject")
    version = VersionField()

    class Meta:
        model = Determination
        fields = ["approved", "mw", "reason"]

    def __init__(self, *args: Any, figure: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["mw"].label = f"{figure} to use (MW)"
        if not figure:
            del self.fields["mw"]
