from django.db import models

from core import clock
from participants.models import Organisation, User
from registrations.miso.models.terms import holding
from registrations.models import Revision


class LseChange(models.Model):
    """The customers of an accredited resource have moved to another LSE (BPM-011 §4.2.7.4)."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="miso_lse_changes")
    former = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    lse = models.ForeignKey(
        Organisation,
        models.PROTECT,
        related_name="+",
        verbose_name="new Load Serving Entity (LSE)",
        limit_choices_to=holding(Organisation.Role.LSE),
    )
    effective_on = models.DateField(help_text="The new LSE's first day.")
    reported_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    reported_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"From {self.former} to {self.lse}"
