from django.db import models
from django.urls import reverse

from core import clock
from core.models import Calculation
from core.templatetags import figures
from participants.models import User
from registrations.models import Resource
from settlements.miso.models.event import Call


class Investigation(models.Model):
    class State(models.TextChoices):
        OPEN = "open", "Waiting for the participant"
        EXPLAINED = "explained", "Waiting for the operator"
        EXCUSED = "excused"
        UNEXCUSED = "unexcused", "Not excused"
        # Corrected data shows that it didn't fail after all.
        LAPSED = "lapsed", "No longer a failure"

    class Reason(models.TextChoices):
        MAINTENANCE = "maintenance"
        FORCE_MAJEURE = "force_majeure", "Force majeure"
        OTHER = "other", "Another reason"

    UNDECIDED = (State.OPEN, State.EXPLAINED)

    call = models.OneToOneField(Call, models.PROTECT, related_name="investigation")
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    opened_at = models.DateTimeField(default=clock.now)
    due_on = models.DateField(help_text="The participant's last day to explain.")
    reason = models.CharField(max_length=15, choices=Reason, blank=True)
    explanation = models.TextField(blank=True, max_length=5000)
    finding = models.TextField(blank=True, max_length=5000)
    disqualifies = models.BooleanField(
        default=False, help_text="For the rest of the planning year."
    )
    decided_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.call} in the {self.call.event}"

    def get_absolute_url(self) -> str:
        return reverse("investigation", args=[self.pk])

    @property
    def tone(self) -> str:
        return {"open": "warn", "explained": "busy", "excused": "good", "unexcused": "bad"}.get(
            self.state, "neutral"
        )


class Disqualification(models.Model):
    """Days without capacity payments. They follow from investigations, and change with them."""

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="miso_disqualifications")
    first_day = models.DateField()
    last_day = models.DateField()
    reason = models.CharField(max_length=300)
    calculation = models.ForeignKey(
        Calculation, models.PROTECT, null=True, blank=True, related_name="+"
    )

    class Meta:
        ordering = ["first_day", "last_day"]

    def __str__(self) -> str:
        return (
            f"No capacity payments from {figures.day(self.first_day)} through "
            f"{figures.day(self.last_day)}, for {self.reason}"
        )
