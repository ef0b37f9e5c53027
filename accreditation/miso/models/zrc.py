"""Zonal Resource Credits (BPM-011 §4.2.7.8). Each is a megawatt of one resource for one season."""

from decimal import Decimal
from typing import Any

from django.core.validators import MinValueValidator
from django.db import models
from django.urls import reverse

from core import clock
from core.models import Calculation
from markets.miso.models import MARKET
from markets.models import Zone
from participants.models import Organisation, User
from registrations.models import SEASON_CHOICES, Registration
from registrations.models.fields import megawatts, required_megawatts
from rulebook import wording
from rulebook.periods import Season


def _balance() -> "models.DecimalField[Any, Decimal]":
    return models.DecimalField(max_digits=12, decimal_places=6, default=Decimal(0))


class Holding(models.Model):
    """One organisation's credits from one resource and season. Its entries make its balances."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    registration = models.ForeignKey(Registration, models.PROTECT, related_name="miso_holdings")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    free_mw = _balance()
    # Promised in a transfer that isn't confirmed yet.
    reserved_mw = _balance()
    used_mw = _balance()

    class Meta:
        ordering = ["-registration__planning_year__start_year", "registration_id", "id"]
        constraints = [
            models.UniqueConstraint(
                name="one_holding", fields=["organisation", "registration", "season"]
            ),
            models.CheckConstraint(
                name="zrcs_never_negative",
                condition=models.Q(free_mw__gte=0, reserved_mw__gte=0, used_mw__gte=0),
            ),
        ]

    def __str__(self) -> str:
        return f"{self.resource_name}, {self.season_name}"

    def get_absolute_url(self) -> str:
        return reverse("holding", args=[self.pk])

    @property
    def resource_name(self) -> str:
        return self.registration.resource.unique_name

    @property
    def season_name(self) -> str:
        return self.registration.planning_year.period.name_of(Season(self.season))

    @property
    def total_mw(self) -> Decimal:
        return Decimal(self.free_mw + self.reserved_mw + self.used_mw)


class ZrcEntry(models.Model):
    """One movement within a holding, into it, or out of it. It is never changed."""

    class Kind(models.TextChoices):
        CONVERTED = "converted"
        REVOKED = "revoked"
        USED = "used"
        FREED = "freed"
        RESERVED = "reserved"
        UNRESERVED = "unreserved", "No longer reserved"
        SENT = "sent"
        RECEIVED = "received"

    # The balance that each kind takes from, and the one that it adds to.
    MOVES: dict[str, tuple[str | None, str | None]] = {
        Kind.CONVERTED: (None, "free_mw"),
        Kind.REVOKED: ("free_mw", None),
        Kind.USED: ("free_mw", "used_mw"),
        Kind.FREED: ("used_mw", "free_mw"),
        Kind.RESERVED: ("free_mw", "reserved_mw"),
        Kind.UNRESERVED: ("reserved_mw", "free_mw"),
        Kind.SENT: ("reserved_mw", None),
        Kind.RECEIVED: (None, "free_mw"),
    }

    holding = models.ForeignKey(Holding, models.PROTECT, related_name="entries")
    kind = models.CharField(max_length=10, choices=Kind)
    mw = required_megawatts("MW")
    note = models.CharField(max_length=500)
    calculation = models.ForeignKey(
        Calculation, models.PROTECT, null=True, blank=True, related_name="+"
    )
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
        verbose_name = "ZRC entry"
        verbose_name_plural = "ZRC entries"
        constraints = [
            models.CheckConstraint(name="a_movement_is_positive", condition=models.Q(mw__gt=0))
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.mw}"


class Use(models.Model):
    class Kind(models.TextChoices):
        OFFER = "offer", "Offer in the auction"
        FRAP = "frap", "Fixed Resource Adequacy Plan (FRAP)"
        OPT_OUT = "opt_out", "RBDC Opt Out"

    holding = models.ForeignKey(Holding, models.PROTECT, related_name="uses")
    kind = models.CharField("use", max_length=10, choices=Kind)
    mw = required_megawatts("MW")
    zone = models.ForeignKey(
        Zone,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"market": MARKET},
        help_text="For a plan: the zone whose load it serves. It can be any zone.",
    )
    price = models.DecimalField(
        "price ($/MW-day)",
        max_digits=8,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text="For an offer.",
    )
    withdrawn = models.BooleanField(default=False)
    cleared_mw = megawatts("cleared (MW)", "Of an offer, once the results are in.")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        where = (
            f"at {wording.dollars(self.price)} a MW-day"
            if self.price is not None
            else f"in {self.zone}"
        )
        return f"{self.get_kind_display()} {where}"


class Transfer(models.Model):
    """The seller proposes it, the buyer accepts it, and the operator confirms it."""

    class State(models.TextChoices):
        PROPOSED = "proposed", "Waiting for the buyer"
        ACCEPTED = "accepted", "Waiting for the operator"
        CONFIRMED = "confirmed"
        CANCELLED = "cancelled"

    OPEN = (State.PROPOSED, State.ACCEPTED)

    holding = models.ForeignKey(Holding, models.PROTECT, related_name="transfers")
    buyer = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    mw = required_megawatts("MW")
    state = models.CharField(max_length=10, choices=State, default=State.PROPOSED)
    proposed_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return (
            f"{wording.mw(self.mw)} of {self.holding}, from {self.holding.organisation} to "
            f"{self.buyer}"
        )

    @property
    def tone(self) -> str:
        return (
            "busy"
            if self.state in self.OPEN
            else "good"
            if self.state == self.State.CONFIRMED
            else "neutral"
        )
