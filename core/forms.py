"""One look for every form, and the widgets that Django leaves as plain text boxes."""

from typing import Any

from django import forms
from django.forms.renderers import TemplatesSetting
from django.forms.utils import flatatt
from django.utils.html import format_html
from django.utils.safestring import SafeString


class BoundField(forms.BoundField):
    @property
    def is_checkbox(self) -> bool:
        return isinstance(self.field.widget, forms.CheckboxInput)

    def as_cell(self) -> SafeString:
        """In a grid, where no label stands beside it."""
        return self.as_widget(attrs={"aria-label": str(self.label)})


class Renderer(TemplatesSetting):
    form_template_name = "core/forms/form.html"
    field_template_name = "core/forms/field.html"
    bound_field_class = BoundField


class NoticeSettingsForm(forms.Form):
    daily_digest = forms.BooleanField(
        label="Send me one mail each morning, in place of one for each notice", required=False
    )


class GridInput(forms.NumberInput):
    """For a form with hundreds. Django's three templates for each would take most of its time."""

    def render(self, name: str, value: Any, attrs: Any = None, renderer: Any = None) -> SafeString:
        given = {"name": name, "value": self.format_value(value)}
        return format_html('<input type="number"{}>', flatatt(given | self.attrs | (attrs or {})))


class DateInput(forms.DateInput):
    input_type = "date"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%d")


class DateTimeInput(forms.DateTimeInput):
    input_type = "datetime-local"

    def __init__(self, attrs: dict[str, Any] | None = None) -> None:
        super().__init__(attrs, format="%Y-%m-%dT%H:%M")


class ManyFilesInput(forms.FileInput):
    allow_multiple_selected = True


class ManyFilesField(forms.FileField):
    widget = ManyFilesInput

    def clean(self, data: Any, initial: Any = None) -> list[Any]:
        each = super().clean
        return [file for given in data or [None] if (file := each(given))]


class SpreadsheetForm(forms.Form):
    file = forms.FileField(label="Spreadsheet", help_text="CSV or XLSX.")
