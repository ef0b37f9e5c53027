import re
from decimal import Decimal
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.db.models import Func, Value
from django.db.models.functions import Concat, Upper

from core import clock
from core.models import Job
from metering.models import Meter
from metering.reading import lost_digits
from participants.models import User
from registrations.models.registration import Revision


def validate_identifier(text: str) -> None:
    if lost_digits(text):
        raise ValidationError(
            f"A spreadsheet has rounded this number to {text}, and its digits are lost. "
            "Format the column as text and enter it again."
        )
    if not re.search("[A-Za-z1-9]", text):
        raise ValidationError("Enter the number as the utility gives it.")


def _without(pattern: str, text: Func) -> Func:
    return Func(text, Value(pattern), Value(""), Value("g"), function="regexp_replace")


def account_key(field: str) -> Func:
    """The account whatever its spaces, dashes, case or leading zeros."""
    return _without("^0+", _without("[^A-Z0-9]", Upper(field)))


def key_of_account(number: str) -> str:
    """The same, outside the database."""
    return re.sub("[^A-Z0-9]", "", number.upper()).lstrip("0")


class Asset(models.Model):
    """One metered site of a resource, as one revision describes it."""

    # What the participant states, and so what counts as a change between revisions.
    STATED = ("name", "account_number", "meter_id", "address", "reduction_mw", "epnode")

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="assets", db_index=False)
    key = models.UUIDField(default=uuid4, help_text="The same in every copy of this asset.")
    name = models.CharField("customer or site", max_length=200)
    account_number = models.CharField(max_length=60, validators=[validate_identifier])
    account_key = models.GeneratedField(
        expression=account_key("account_number"),
        output_field=models.CharField(max_length=60),
        db_persist=True,
    )
    meter = models.ForeignKey(Meter, models.PROTECT, related_name="assets")
    address = models.CharField(max_length=300)
    # A search reads this of every asset, and folding its case would take most of that time.
    searched = models.GeneratedField(
        expression=Upper(Concat("name", Value("\n"), "address")),
        output_field=models.TextField(),
        db_persist=True,
    )
    reduction_mw = models.DecimalField(
        "agreed reduction (MW)",
        max_digits=12,
        decimal_places=6,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.000001"))],
        help_text="What the customer has agreed to reduce. An aggregator must state it.",
    )
    epnode = models.CharField(
        "EPNode",
        max_length=60,
        blank=True,
        help_text="The elemental pricing node. Only large assets need one.",
    )
    details = models.JSONField(
        default=dict, blank=True, help_text="The programme's further columns, each as text."
    )

    class Meta:
        ordering = ["id"]
        indexes = [
            models.Index(name="assets_by_account", fields=["account_key"]),
            models.Index(name="assets_in_order", fields=["revision", "id"]),
        ]
        constraints = [
            models.UniqueConstraint(name="one_asset_per_meter", fields=["revision", "meter"]),
            models.UniqueConstraint(name="one_asset_per_key", fields=["revision", "key"]),
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def meter_number(self) -> str:
        return self.meter.number


def import_name(asset_import: "AssetImport", filename: str) -> str:
    return f"asset-lists/{uuid4().hex}"


class AssetImport(models.Model):
    """A spreadsheet of assets on its way into a draft: whole, or not at all."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="imports")
    file = models.FileField(upload_to=import_name)
    name = models.CharField(max_length=255)
    replace = models.BooleanField(
        "remove the assets that aren't in the file",
        default=False,
        help_text="Otherwise they stay. A row whose meter is already there updates that asset.",
    )
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    errors = models.JSONField(default=list, blank=True, help_text="Each with its row and column.")
    ignored_headings = models.JSONField(default=list, blank=True)
    added = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    removed = models.PositiveIntegerField(default=0)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.name
