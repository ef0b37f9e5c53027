from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core import clock
from core.models import Calculation, Job
from participants.models import User
from registrations.models import Revision
from registrations.models.fields import megawatts
from rulebook.periods import Season


class TestSearch(models.Model):
    """One search of a draft's readings for the tests that would earn most."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="miso_searches")
    notification_hours = models.DecimalField(
        "another notification time (hours)",
        max_digits=4,
        decimal_places=2,
        null=True,
        blank=True,
        validators=[MinValueValidator(Decimal("0.05")), MaxValueValidator(24)],
    )
    firm_service_level_mw = megawatts("another firm service level (MW)")
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=clock.now)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    draft_version = models.PositiveIntegerField(
        default=0, help_text="The registration's, when it was searched."
    )
    advice = models.TextField(blank=True, help_text="What a test must show, if none found does.")
    prices_of = models.CharField(
        max_length=100, blank=True, help_text="The auction that the values are at."
    )

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "test searches"

    def __str__(self) -> str:
        return f"Search {self.pk}"


class FoundTest(models.Model):
    search = models.ForeignKey(TestSearch, models.CASCADE, related_name="found")
    what_if = models.BooleanField(
        help_text="It needs another notification time or firm service level."
    )
    notification_hours = models.DecimalField(max_digits=4, decimal_places=2)
    firm_service_level_mw = megawatts("firm service level (MW)")
    start = models.DateTimeField(help_text="The earliest of any asset.")
    end = models.DateTimeField()
    asset_starts = models.JSONField(help_text="By meter number.")
    shortfall_mw = models.FloatField(
        null=True, blank=True, help_text="Of a firm service level, in its worst season."
    )
    capacity_mw = models.JSONField(help_text="What it would earn, by season.")
    problem = models.TextField(blank=True, help_text="Why a season has no capacity.")
    test = models.ForeignKey(Calculation, models.PROTECT, related_name="+")
    valuation = models.ForeignKey(
        Calculation, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Found test {self.pk}"

    @property
    def value(self) -> Decimal | None:
        return Decimal(self.valuation.result["value"]) if self.valuation else None

    @property
    def capacities(self) -> dict[Season, float]:
        """In the seasons' order, which JSON doesn't keep."""
        return {season: self.capacity_mw[season] for season in Season if season in self.capacity_mw}
