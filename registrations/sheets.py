"""Spreadsheets that users hand in, and the columns of an asset list."""

from collections.abc import Collection, Mapping
from decimal import Decimal
from itertools import chain
from tempfile import NamedTemporaryFile
from typing import Any

from django import forms
from django.core.exceptions import ValidationError
from django.core.files import File
from django.db.models import QuerySet
from django.http import FileResponse
from django.template.defaultfilters import filesizeformat

from core import exports
from core.errors import Refused
from metering.models.meter import NUMBER_LENGTH
from metering.reading import Unreadable, read_table
from metering.rows import CheckedRows, check_rows
from registrations.models import Asset
from registrations.models.asset import validate_identifier
from rulebook import wording

MAX_BYTES = 100 * 1024 * 1024
MOST_ERRORS_SHOWN = 100

ASSET_ALIASES = {
    "name": ["customer", "customer name", "site", "site name", "asset", "asset name"],
    "account_number": [
        "account",
        "account no",
        "account id",
        "acct",
        "acct no",
        "utility account number",
    ],
    "meter_number": ["meter", "meter no", "meter id"],
    "address": ["service address", "meter address", "site address"],
    "reduction_mw": ["agreed reduction", "agreed mw", "reduction", "mw"],
    "epnode": ["epnode name"],
}


class TextField(forms.CharField):
    """Takes back the apostrophe that our own CSV downloads put before a would-be formula."""

    def to_python(self, value: Any) -> str | None:
        text = super().to_python(value)
        return text[1:] if text and text[:2] in ("'=", "'+", "'-", "'@") else text


class MegawattField(forms.DecimalField):
    """A figure as a spreadsheet writes it. One whose comma could mean two things is refused."""

    def to_python(self, value: Any) -> Any:
        text = str(value or "").strip()
        whole, comma, fraction = text.partition(",")
        if comma and "." not in text:
            if len(fraction) == 3 and whole.strip("0"):
                raise ValidationError(
                    f"“{text}” could mean two things. Write it with a decimal point."
                )
            text = f"{whole}.{fraction}"
        number = super().to_python(text)
        # A computed cell can carry seventeen digits; a watt is as fine as we keep.
        return (
            round(number, 6)
            if number is not None and number.is_finite() and number.adjusted() < 12
            else number
        )


class AssetForm(forms.Form):
    """One asset, typed on a page or as a row of a spreadsheet."""

    name = TextField(label="Customer or site", max_length=200)
    account_number = TextField(
        max_length=60, validators=[validate_identifier], help_text="As it is on the utility's bill."
    )
    meter_number = TextField(
        max_length=NUMBER_LENGTH,
        validators=[validate_identifier],
        help_text="As it is in the meter data. Each asset has one meter.",
    )
    address = TextField(max_length=300, help_text="Where the meter is.")
    reduction_mw = MegawattField(
        label="Agreed reduction (MW)",
        required=False,
        min_value=Decimal("0.000001"),
        max_digits=12,
        decimal_places=6,
        help_text="What the customer has agreed to reduce. An aggregator must state it.",
    )
    epnode = TextField(
        label="EPNode",
        max_length=60,
        required=False,
        help_text="The elemental pricing node. Only large assets need one.",
    )

    @classmethod
    def values_of(cls, asset: Asset) -> dict[str, Any]:
        reduction_mw = asset.reduction_mw and Decimal(f"{asset.reduction_mw.normalize():f}")
        stated = {name: getattr(asset, name, None) for name in cls.base_fields}
        return stated | {"meter_number": asset.meter.number, "reduction_mw": reduction_mw}


class AssetRow(AssetForm):
    """Checks every row of one file, so a repeat is found even where its first has other faults."""

    def __init__(self) -> None:
        super().__init__()
        self._names: dict[str, str] = {}

    def clean_meter_number(self) -> str:
        number: str = self.cleaned_data["meter_number"]
        if number in self._names:
            raise ValidationError(
                f"An earlier row, “{self._names[number]}”, has the meter {number}."
            )
        self._names[number] = self.cleaned_data.get("name", "")
        return number


def download(assets: QuerySet[Asset], *, file_format: str) -> FileResponse:
    """A list as the import reads it. Numbers that are typed into it keep their leading zeros."""
    form = AssetForm()
    columns = ["meter__number" if name == "meter_number" else name for name in form.fields]
    rows = chain([[field.label for field in form]], assets.values_list(*columns))
    return exports.download(rows, name="assets", file_format=file_format, text_columns=range(4))


def require_size(file: "File[Any]") -> None:
    if file.size > MAX_BYTES:
        limit = filesizeformat(MAX_BYTES)
        raise ValidationError(
            {"file": f"{file.name} is {filesizeformat(file.size)}. The limit is {limit}."}
        )


def read(
    file: "File[Any]", form: forms.Form, *, name: str, aliases: Mapping[str, Collection[str]]
) -> CheckedRows:
    """Each row of a CSV file or a workbook, checked against the form."""
    with NamedTemporaryFile() as copy:
        copy.writelines(file.chunks())
        copy.flush()
        try:
            checked = check_rows(read_table(copy.name, name=name), form, aliases=aliases)
        except Unreadable as error:
            raise Refused(f"{name}: {error}") from error
    if not (checked.valid or checked.errors):
        raise Refused(f"{name} has a header but no rows.")
    return checked


def all_or_none(checked: CheckedRows, *, name: str) -> list[dict[str, Any]]:
    if checked.errors:
        message = f"Nothing was saved. {name} has {wording.count(len(checked.errors), 'error')}."
        raise Refused(message, problems=checked.problems[:MOST_ERRORS_SHOWN])
    return list(checked.valid.values())
