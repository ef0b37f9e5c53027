from typing import Any

from django import forms
from django.template.defaultfilters import filesizeformat

from core.forms import DateInput
from registrations import files, sheets
from registrations.forms.base import LinesField, SeasonsField, VersionField
from registrations.models import AssetImport
from registrations.programmes import DocumentKind


class AssetPageForm(sheets.AssetForm):
    version = VersionField()


class AssetImportForm(forms.Form):
    file = forms.FileField(
        label="Asset list", help_text=f"CSV or XLSX, up to {filesizeformat(sheets.MAX_BYTES)}."
    )
    replace = forms.fields_for_model(AssetImport, ["replace"])["replace"]


class FileForm(forms.Form):
    file = forms.FileField(help_text=f"{files.ACCEPTED}, up to {filesizeformat(files.MAX_BYTES)}.")


class DocumentForm(FileForm):
    kind = forms.ChoiceField()
    meter_numbers = LinesField(
        label="Assets that it covers",
        required=False,
        help_text="Their meter numbers, one a line. Leave it empty for all.",
    )
    seasons = SeasonsField(label="Seasons that it covers", help_text="Tick none for all.")
    valid_until = forms.DateField(
        required=False, widget=DateInput, help_text="Its last day, if it has one."
    )

    field_order = ["kind", "file"]

    def __init__(self, *args: Any, kinds: list[DocumentKind[Any]], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.fields["kind"] = forms.ChoiceField(choices=[(kind.key, kind.label) for kind in kinds])
