from decimal import Decimal

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models

from core import clock
from markets.miso.models import CPNode
from participants.models import User
from registrations.models import Registration
from registrations.models.fields import required_megawatts


class TestNotice(models.Model):
    """Tells MISO's operations of a test to come (BPM-011 §4.2.7.10). It has the seven items."""

    TYPED = ["expected_mw", "start", "end", "notification_hours", "contact"]

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="miso_test_notices")
    resource_name = models.CharField("LMR name", max_length=120)
    participant = models.CharField("Market Participant", max_length=200)
    cpnode = models.ForeignKey(
        CPNode, models.PROTECT, related_name="+", verbose_name="load zone CPNode"
    )
    expected_mw = required_megawatts("expected reduction (MW)")
    start = models.DateTimeField("start of the reduction", help_text="In EST.")
    end = models.DateTimeField("end of the reduction", help_text="In EST.")
    notification_hours = models.DecimalField(
        "notification time (hours)",
        max_digits=4,
        decimal_places=2,
        validators=[MinValueValidator(Decimal(0)), MaxValueValidator(24)],
    )
    contact = models.CharField(
        "operator contact", max_length=300, help_text="Whom MISO's operations can call, and how."
    )
    late = models.BooleanField(help_text="It gave less warning than MISO asks for.")
    cancelled = models.BooleanField(default=False)
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-start", "-id"]

    def __str__(self) -> str:
        return f"Test of {self.resource_name}"

    @property
    def can_be_cancelled(self) -> bool:
        return not self.cancelled and clock.now() < self.start

    @property
    def state(self) -> str:
        """While it tests, a resource is self-scheduled, and so isn't there to be called."""
        return "Cancelled" if self.cancelled else "Self-scheduled"

    @property
    def tone(self) -> str:
        return "busy" if not self.cancelled and clock.now() < self.end else "neutral"
