from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.urls import reverse

from markets.miso.models import MARKET
from markets.models import PlanningYear, Zone
from participants.models import Organisation
from registrations.models import SEASON_CHOICES, StoredFile


class Claim(models.Model):
    """A utility's earnings opportunity for one year and zone. Its figures come from the results."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    planning_year = models.ForeignKey(
        PlanningYear, models.PROTECT, related_name="+", limit_choices_to={"market": MARKET}
    )
    zone = models.ForeignKey(
        Zone, models.PROTECT, related_name="+", limit_choices_to={"market": MARKET}
    )
    share_percent = models.DecimalField(
        "the utility's share (%)",
        max_digits=7,
        decimal_places=4,
        validators=[MinValueValidator(Decimal(0)), MaxValueValidator(100)],
        help_text="As its regulator has ordered.",
    )
    regulator = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        limit_choices_to={"roles__contains": ["rerra"], "markets__contains": [MARKET]},
        help_text="It can open the figures, the evidence and the workpaper.",
    )

    class Meta:
        ordering = ["-planning_year__start_year", "id"]
        constraints = [
            models.UniqueConstraint(
                name="one_claim_per_zone", fields=["organisation", "planning_year", "zone"]
            )
        ]

    def __str__(self) -> str:
        return f"{self.organisation}, {self.planning_year}, {self.zone}"

    def get_absolute_url(self) -> str:
        return reverse("claim", args=[self.pk])


class ClaimEvidence(StoredFile):
    """What shows that a season's capacity cleared."""

    claim = models.ForeignKey(Claim, models.PROTECT, related_name="evidence")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)

    class Meta:
        ordering = ["id"]
