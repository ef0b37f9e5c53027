from django.db import models
from django.urls import reverse

from core import clock
from core.models import Calculation, Job
from markets.models import PlanningYear
from participants.models import User


class Proposal(models.Model):
    """A change to a peak or to parameters, with the figures that it would move."""

    summary = models.CharField(max_length=500)
    reason = models.CharField(max_length=200)
    peak = models.JSONField(null=True, blank=True, help_text="Its day and hour ending.")
    planning_year = models.ForeignKey(
        PlanningYear, models.PROTECT, null=True, blank=True, related_name="+"
    )
    parameters = models.JSONField(
        default=dict, blank=True, help_text="Values by name, from that year on."
    )
    derivation = models.ForeignKey(
        Calculation, models.PROTECT, null=True, blank=True, related_name="+"
    )
    proposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    proposed_at = models.DateTimeField(default=clock.now)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    compared = models.PositiveIntegerField(
        default=0, help_text="How many registrations it was tried on."
    )
    movements = models.JSONField(default=list, blank=True)
    applied_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.summary

    def get_absolute_url(self) -> str:
        return reverse("proposal", args=[self.pk])
