from decimal import Decimal
from typing import Any, TypeVar

from django import forms
from django.db.models import Model, QuerySet

from registrations.models import SEASON_CHOICES

M = TypeVar("M", bound=Model)


class VersionField(forms.IntegerField):
    """The version of the registration that the form was drawn from."""

    widget = forms.HiddenInput


class VersionedForm(forms.Form):
    version = VersionField()


class SeasonsField(forms.MultipleChoiceField):
    widget = forms.CheckboxSelectMultiple

    def __init__(self, **options: Any) -> None:
        super().__init__(choices=SEASON_CHOICES, required=False, **options)


class EitherField(forms.TypedChoiceField):
    """Yes or no in the words of the question, with neither chosen beforehand."""

    widget = forms.RadioSelect

    def __init__(self, *, label: str, yes: str, no: str) -> None:
        choices = [("yes", yes), ("no", no)]
        super().__init__(label=label, choices=choices, coerce=lambda answer: answer == "yes")


class LinesField(forms.CharField):
    """A list, typed as one item a line."""

    widget = forms.Textarea

    def clean(self, value: Any) -> list[str]:
        return [line.strip() for line in super().clean(value).splitlines() if line.strip()]


def offer(field: forms.Field, choices: QuerySet[Any]) -> None:
    """Limit a choice to what the user may pick. A choice of one isn't asked."""
    assert isinstance(field, forms.ModelChoiceField)
    field.queryset, field.empty_label = choices, None
    if len(choices) == 1:
        field.initial, field.widget = choices[0], forms.HiddenInput()


class TicksField(forms.Field):
    """The values of a table's ticked boxes."""

    widget = forms.MultipleHiddenInput


def trimmed(value: Any) -> Any:
    """A stored 0.020000 as it was typed."""
    return Decimal(f"{value.normalize():f}") if isinstance(value, Decimal) else value


class RecordForm(forms.ModelForm[M]):
    """Takes its fields from a model. The view hands what was typed to an operation."""

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.initial = {name: trimmed(value) for name, value in self.initial.items()}
