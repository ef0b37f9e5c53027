"""The record that the third waiver stands on (BPM-011 §4.2.7.11)."""

from django.db import models

from core import clock
from participants.models import User
from registrations.models import Resource, Revision


class DeclaredInstruction(models.Model):
    """A Scheduling Instruction from before the resource was registered here."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="miso_instructions")
    day = models.DateField()
    description = models.CharField(max_length=200, help_text="The emergency, or MISO's test.")
    fully_met = models.BooleanField("it fully met the instruction", default=False)

    class Meta:
        ordering = ["day", "id"]

    def __str__(self) -> str:
        return f"{self.day}: {self.description}"


class PerformanceRecord(models.Model):
    """What the operator knows of how a resource has performed."""

    class Kind(models.TextChoices):
        MET = "met", "It fully met a Scheduling Instruction"
        FAILED = "failed", "It fell short of a Scheduling Instruction"
        UNAVAILABLE = "unavailable", "It missed its availability requirements"

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="miso_performance")
    day = models.DateField()
    kind = models.CharField("what happened", max_length=20, choices=Kind)
    description = models.CharField(max_length=200)
    recorded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    recorded_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["day", "id"]

    def __str__(self) -> str:
        return f"{self.day}: {self.description}"
