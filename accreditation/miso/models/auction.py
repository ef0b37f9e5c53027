"""The Planning Resource Auction's results, as the operator imports them."""

from django.core.validators import MinValueValidator
from django.db import models

from core import clock
from markets.models import PlanningYear, Zone
from participants.models import User
from registrations.models import SEASON_CHOICES, Registration
from registrations.models.fields import required_megawatts


class Price(models.Model):
    planning_year = models.ForeignKey(PlanningYear, models.PROTECT, related_name="+")
    zone = models.ForeignKey(Zone, models.PROTECT, related_name="+")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    per_mw_day = models.DecimalField(
        "price ($/MW-day)", max_digits=8, decimal_places=2, validators=[MinValueValidator(0)]
    )
    origin = models.CharField(max_length=300, help_text="Where this came from.")

    class Meta:
        ordering = ["planning_year", "zone", "id"]
        constraints = [
            models.UniqueConstraint(
                name="one_price_per_zone_and_season", fields=["planning_year", "zone", "season"]
            )
        ]

    def __str__(self) -> str:
        return f"{self.zone}, {self.season} {self.planning_year}"


class Auction(models.Model):
    """A year whose cleared capacity has been imported. What isn't listed didn't clear."""

    planning_year = models.OneToOneField(PlanningYear, models.PROTECT, related_name="+")
    imported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    imported_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"Auction for {self.planning_year}"


class ClearedCapacity(models.Model):
    registration = models.ForeignKey(Registration, models.PROTECT, related_name="miso_cleared")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    cleared_mw = required_megawatts("cleared (MW)")

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "cleared capacities"
        constraints = [
            models.UniqueConstraint(name="one_result_per_season", fields=["registration", "season"])
        ]

    def __str__(self) -> str:
        return f"{self.registration}, {self.season}"
