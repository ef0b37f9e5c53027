from datetime import datetime

from django.contrib.postgres.fields import ArrayField
from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models

from metering.reading import limits
from registrations.models import SEASON_CHOICES, Revision
from registrations.models.fields import megawatts

MOST_DEGREES = 200


def validate_moment(at: datetime) -> None:
    """A year that no meter file can hold is a slip, and arithmetic on it can overflow."""
    if not limits.FIRST_YEAR <= at.year <= limits.LAST_YEAR:
        raise ValidationError(f"The year should be from {limits.FIRST_YEAR} to {limits.LAST_YEAR}.")


class TestRecord(models.Model):
    """When a test took place. Its loads are never typed: they come from the readings."""

    class MeasuredFrom(models.TextChoices):
        START = "start", "The load at its start"
        BASELINE = "baseline", "The baseline of the registered method"

    start = models.DateTimeField(help_text="When the reading at full load begins, in EST.")
    end = models.DateTimeField(
        help_text="When the first reading at the reduced load begins, in EST."
    )
    # Both by meter number, and only for assets whose own time differs.
    asset_starts = models.JSONField(default=dict, blank=True)
    asset_ends = models.JSONField(default=dict, blank=True)
    took_part = ArrayField(models.CharField(max_length=100), help_text="By meter number.")
    extra_load_mw = megawatts(
        "extra load curtailed (MW)",
        "Load that isn't registered, but also dropped. It doesn't count.",
    )
    protected_load_mw = megawatts(
        "protected load curtailed (MW)",
        "From the process that keeps running at the firm service level. It is added back.",
    )
    measured_from = models.CharField(
        max_length=10, choices=MeasuredFrom, default=MeasuredFrom.START
    )
    mw_per_degree = models.DecimalField(
        "change for each degree (MW)", max_digits=12, decimal_places=6, null=True, blank=True
    )
    temperatures = models.JSONField(
        default=dict, blank=True, help_text="By day, in the hour of the test's end."
    )
    enrolled_units = models.PositiveIntegerField(
        null=True,
        blank=True,
        validators=[MinValueValidator(1)],
        help_text="How many units the metered assets are a sample of.",
    )
    custom_baseline_mw = megawatts(
        "custom baseline (MW)", "At the test's end. The operator must approve it."
    )

    class Meta:
        abstract = True

    def start_of(self, meter: str) -> datetime:
        return (
            datetime.fromisoformat(self.asset_starts[meter])
            if meter in self.asset_starts
            else self.start
        )

    def end_of(self, meter: str) -> datetime:
        return (
            datetime.fromisoformat(self.asset_ends[meter]) if meter in self.asset_ends else self.end
        )


class RealPowerTest(TestRecord):
    revision = models.ForeignKey(Revision, models.CASCADE, related_name="miso_tests")
    season = models.CharField(
        max_length=10,
        choices=SEASON_CHOICES,
        blank=True,
        help_text="Empty for every season that has no test of its own.",
    )

    class Meta:
        ordering = ["season"]
        constraints = [
            models.UniqueConstraint(name="one_test_per_season", fields=["revision", "season"])
        ]

    def __str__(self) -> str:
        return f"Test for {self.season}" if self.season else "Annual test"
