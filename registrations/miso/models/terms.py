"""What a MISO registration says besides its assets and documents. A draft's can be incomplete."""

from decimal import Decimal
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from markets.miso.models import MARKET, CPNode, LocalBalancingAuthority
from participants.models import Organisation
from registrations.models import SEASON_CHOICES, Revision
from registrations.models.fields import megawatts
from rulebook.miso import accreditation


def _hours(label: str, help_text: str) -> "models.DecimalField[Any, Decimal | None]":
    limits = [MinValueValidator(0), MaxValueValidator(24)]
    return models.DecimalField(
        label,
        max_digits=4,
        decimal_places=2,
        null=True,
        blank=True,
        validators=limits,
        help_text=help_text,
    )


def holding(role: Organisation.Role) -> dict[str, list[str]]:
    return {"roles__contains": [role.value], "markets__contains": [MARKET]}


class Terms(models.Model):
    class Baseline(models.TextChoices):
        REDUCTION = accreditation.Baseline.REDUCTION.value, "Targeted reduction"
        FIRM_SERVICE = accreditation.Baseline.FIRM_SERVICE.value, "Firm service level"

    class Method(models.TextChoices):
        METER_BEFORE = "meter_before", "Meter before"
        CALCULATED = "calculated", "Calculated baseline"
        MULTIPLICATIVE = "multiplicative", "Calculated baseline, with the multiplicative adjustment"
        WEATHER_SENSITIVE = (
            "weather_sensitive",
            "Calculated baseline, with the weather-sensitive adjustment",
        )
        DIRECT_LOAD_CONTROL = "direct_load_control", "Direct load control"
        CUSTOM = "custom", "Custom baseline"
        FIRM_SERVICE_LEVEL = "firm_service_level", "Firm service level"

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="miso_terms")
    by_arc = models.BooleanField(
        default=False, help_text="An aggregator registers it, and isn't itself the customers' LSE."
    )
    prior_names = models.TextField(
        blank=True,
        max_length=2000,
        help_text="Every name that it was registered under in earlier planning years, one a line. "
        "With any, it is a renewal.",
    )
    retires_on = models.DateField(
        null=True, blank=True, help_text="Its last day of operation, if one is set."
    )

    lba = models.ForeignKey(
        LocalBalancingAuthority,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="Local Balancing Authority (LBA)",
    )
    cpnode = models.ForeignKey(
        CPNode,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="load zone CPNode",
        help_text="The commercial pricing node. All the assets must be within it.",
    )
    lse = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="Load Serving Entity (LSE)",
        limit_choices_to=holding(Organisation.Role.LSE),
    )
    rerra = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        verbose_name="retail regulator (RERRA)",
        help_text="The Relevant Electric Retail Regulatory Authority. An aggregator must name it.",
        limit_choices_to=holding(Organisation.Role.RERRA),
    )

    baseline = models.CharField(
        "baseline type",
        max_length=20,
        choices=Baseline,
        blank=True,
        help_text="It drops its load by an amount, or it drops to a level.",
    )
    firm_service_level_mw = megawatts(
        "firm service level (MW)", "The level that it drops to, for all its assets together."
    )
    method = models.CharField(
        "measurement and verification method",
        max_length=30,
        choices=Method,
        blank=True,
        help_text="One for the resource. A firm service level is its own method.",
    )
    notification_hours = _hours("notification time (hours)", "The notice that it needs to reduce.")
    duration_hours = _hours("duration (hours)", "How long it can sustain the reduction.")
    residential = models.BooleanField("it is a residential programme", default=False)
    rotates = models.BooleanField("it rotates through its residents", default=False)
    interval_metered = models.BooleanField(
        "its assets are metered hourly or more often", default=True
    )

    not_generation_alone = models.BooleanField(
        "the reduction doesn't depend solely on behind-the-meter generation that can inject",
        default=False,
    )
    exclusive_rights = models.BooleanField(
        "we have the exclusive right to represent it, and the authority to reduce its demand, "
        "for every registered season",
        default=False,
    )
    communication = models.TextField("how you reach the customer", blank=True, max_length=2000)
    curtailment = models.TextField(
        "how the customer curtails the load", blank=True, max_length=2000
    )
    curtailment_hours = _hours("time needed to curtail (hours)", "At most the notification time.")
    sustains = models.BooleanField(
        "the customer confirms that it can sustain the reduction for the minimum duration",
        default=False,
    )

    class Meta:
        verbose_name_plural = "terms"

    def __str__(self) -> str:
        return f"Terms of {self.revision}"

    @property
    def name(self) -> str:
        return self.revision.name

    @property
    def seasons(self) -> list[str]:
        return self.revision.seasons

    @property
    def by_season(self) -> dict[str, "SeasonTerms"]:
        return {row.season: row for row in self.revision.miso_seasons.all()}

    @property
    def firm_service(self) -> bool:
        return self.baseline == self.Baseline.FIRM_SERVICE


class SeasonTerms(models.Model):
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="miso_seasons")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    interruptions = models.PositiveSmallIntegerField(
        null=True, blank=True, validators=[MaxValueValidator(999)]
    )
    contribution_mw = megawatts(
        "contribution to the peak (MW)",
        "As the LSE's Coincident Peak Demand forecast states it. Not for an aggregator.",
    )
    requested_mw = megawatts("requested capacity (MW)", "Only if you want less than it earns.")

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "season terms"
        constraints = [
            models.UniqueConstraint(name="one_terms_per_season", fields=["revision", "season"])
        ]

    def __str__(self) -> str:
        return self.get_season_display()
