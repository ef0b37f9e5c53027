from decimal import Decimal

from django.core.validators import MinValueValidator
from django.db import models

from registrations.models import Revision


class Uplift(models.Model):
    """A request to scale a test's result up (BPM-011 §4.2.7.7). The operator decides it."""

    class Kind(models.TextChoices):
        TEMPERATURE = "temperature", "Temperature uplift"
        HOUSEHOLDS = "households", "Household uplift"

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="miso_uplifts")
    kind = models.CharField(max_length=12, choices=Kind)
    percent = models.DecimalField(
        "uplift (%)",
        max_digits=5,
        decimal_places=2,
        validators=[MinValueValidator(Decimal("0.01"))],
    )
    process = models.TextField("the temperature-sensitive process", blank=True, max_length=2000)
    justification = models.TextField(
        blank=True,
        max_length=2000,
        help_text="Such as the temperature at the test, and at MISO's coincident peak.",
    )
    households_at_test = models.PositiveIntegerField(
        "households at the test", null=True, blank=True, validators=[MinValueValidator(1)]
    )
    households_now = models.PositiveIntegerField("households registered now", null=True, blank=True)

    # What each kind must state.
    STATED: dict[str, list[str]] = {
        Kind.TEMPERATURE: ["percent", "process", "justification"],
        Kind.HOUSEHOLDS: ["percent", "households_at_test", "households_now"],
    }

    class Meta:
        ordering = ["-kind"]
        constraints = [
            models.UniqueConstraint(name="one_uplift_of_a_kind", fields=["revision", "kind"])
        ]

    def __str__(self) -> str:
        return self.get_kind_display()

    @property
    def subject(self) -> str:
        """Of the operator's determination."""
        return f"uplift_{self.kind}"
