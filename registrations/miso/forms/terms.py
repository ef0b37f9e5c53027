"""The pages of a draft. Nothing is required, since the checks say what is still missing."""

from collections import defaultdict
from typing import Any

from django import forms

from core.forms import DateInput
from registrations.forms.base import RecordForm, SeasonsField, VersionField, trimmed
from registrations.miso import sections
from registrations.miso.case import MisoCase
from registrations.miso.models import LseChange, SeasonTerms, Terms
from rulebook.periods import Season


class TermsForm(RecordForm[Terms]):
    version = VersionField()

    def __init__(self, *args: Any, case: MisoCase, **kwargs: Any) -> None:
        super().__init__(*args, instance=Terms.objects.get(revision=case.revision), **kwargs)
        self.case = case
        self.seasonal: dict[str, tuple[str, str]] = {}

    def ask_by_season(self, name: str, *, label: str, hints: dict[Season, str]) -> None:
        """Add a field of `SeasonTerms` for each registered season."""
        for season, terms in self.case.season_terms.items():
            key = f"{name}_{season}"
            field = forms.fields_for_model(SeasonTerms, [name])[name]
            field.label, field.help_text = label.format(season=season), hints.get(season, "")
            self.fields[key], self.initial[key] = field, trimmed(getattr(terms, name))
            self.seasonal[key] = (season, name)

    def suggest(self, *names: str) -> Terms | None:
        """Fills these, if all are empty, from the organisation's latest submission. Gives that."""
        if self.is_bound or any(self.initial.get(name) for name in names):
            return None
        submitted = Terms.objects.filter(
            revision__registration__organisation=self.case.organisation,
            revision__submitted_at__isnull=False,
        )
        if latest := submitted.select_related("revision").order_by("-pk").first():
            self.initial.update({name: trimmed(getattr(latest, name)) for name in names})
        return latest

    def changes(self) -> dict[str, Any]:
        """As `terms.change` takes them."""
        given, by_season = dict(self.cleaned_data), defaultdict[str, dict[str, Any]](dict)
        for key, (season, name) in self.seasonal.items():
            by_season[season][name] = given.pop(key)
        return given | {"by_season": by_season}


class ResourceForm(TermsForm):
    name = forms.CharField(label="Resource name", max_length=120)
    seasons = SeasonsField()

    field_order = ["name", "seasons"]

    class Meta:
        model = Terms
        fields = sections.FIELDS[sections.RESOURCE]
        widgets = {"retires_on": DateInput}

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial.update(name=self.case.revision.name, seasons=self.case.revision.seasons)


class LocationForm(TermsForm):
    class Meta:
        model = Terms
        fields = sections.FIELDS[sections.LOCATION]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["lba"].help_text = "Leave it empty to take the CPNode's."

    def clean(self) -> dict[str, Any]:
        given = self.cleaned_data
        if given.get("cpnode") and not given.get("lba"):
            given["lba"] = given["cpnode"].lba
        return given


class CapabilityForm(TermsForm):
    class Meta:
        model = Terms
        fields = sections.FIELDS[sections.CAPABILITY]

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        rules = self.case.rules
        self.fields[
            "notification_hours"
        ].help_text += f" At most {rules.maximum_notification_hours.text}."
        self.fields["duration_hours"].help_text += f" At least {rules.minimum_duration_hours.text}."
        hints = {
            season: f"At least {rules.minimum_interruptions(season).value}." for season in Season
        }
        self.ask_by_season("interruptions", label="Interruptions in {season}", hints=hints)


class ProceduresForm(TermsForm):
    class Meta:
        model = Terms
        fields = sections.FIELDS[sections.PROCEDURES]


class CapacityForm(TermsForm):
    class Meta:
        model = Terms
        fields: list[str] = []

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        if not self.case.terms.by_arc:
            hint = "From the LSE's Coincident Peak Demand forecast. A firm service level needs it."
            self.ask_by_season(
                "contribution_mw",
                label="Peak contribution in {season} (MW)",
                hints=dict.fromkeys(Season, hint),
            )
        hint = "Leave it empty to take all that it earns."
        self.ask_by_season(
            "requested_mw", label="Requested for {season} (MW)", hints=dict.fromkeys(Season, hint)
        )


class LseChangeForm(forms.ModelForm[LseChange]):
    class Meta:
        model = LseChange
        fields = ["lse", "effective_on"]
        widgets = {"effective_on": DateInput}
