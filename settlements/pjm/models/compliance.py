from decimal import Decimal

from django.db import models
from django.urls import reverse

from core.models import Calculation
from markets.models import PlanningYear
from markets.pjm.models import zone_field
from participants.models import Organisation
from registrations.models import Registration
from rulebook.pjm.retests import Route
from settlements.pjm.models.base import PRODUCTS
from settlements.pjm.models.test import Result, Test


class Compliance(models.Model):
    """How one provider stands with its test, in one zone, product and year. Workers keep it."""

    class State(models.TextChoices):
        UNTESTED = "untested", "Not yet tested"
        EXEMPT = "exempt"
        AWAITING_DATA = "awaiting_data", "Waiting for data"
        PASSED = "passed"
        FAILED = "failed"
        MISSED = "missed", "Never tested"

    delivery_year = models.ForeignKey(PlanningYear, models.PROTECT, related_name="+")
    provider = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    zone = zone_field()
    product = models.CharField(max_length=20, choices=PRODUCTS)
    state = models.CharField(max_length=15, choices=State, default=State.UNTESTED)
    exempt = models.ManyToManyField(Registration, related_name="+")
    failed_share = models.FloatField(null=True, help_text="In the first test, by nominated MW.")
    route = models.CharField(max_length=10, default=Route.NONE, help_text="Who may retest.")
    retest_requested_at = models.DateTimeField(null=True)
    average = models.ForeignKey(Calculation, models.PROTECT, null=True, related_name="+")
    charge = models.ForeignKey(Calculation, models.PROTECT, null=True, related_name="+")
    waiting_for = models.TextField(blank=True, help_text="What the operator has yet to post.")
    billed_from = models.DateField(null=True, help_text="Earlier days are billed in one sum.")

    class Meta:
        ordering = ["delivery_year__start_year", "provider", "zone", "product"]
        constraints = [
            models.UniqueConstraint(
                name="pjm_one_compliance", fields=["delivery_year", "provider", "zone", "product"]
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_product_display()} in {self.zone}, {self.delivery_year}"

    def get_absolute_url(self) -> str:
        return reverse("pjm-compliance", args=[self.pk])

    @property
    def tone(self) -> str:
        tones = {"passed": "good", "exempt": "good", "awaiting_data": "warn", "untested": "neutral"}
        return tones.get(self.state, "bad")

    @property
    def shortfall_mw(self) -> float | None:
        return self.charge.result["shortfall_mw"] if self.charge else None

    @property
    def at_stake(self) -> Decimal | None:
        """For the whole year, as the results stand."""
        if self.charge is None:
            return None
        return Decimal(self.charge.result.get("annual_charge") or self.charge.result["charge"])

    def tests(self) -> "models.QuerySet[Test]":
        """The first test and its retests, in the order held."""
        return Test.objects.filter(
            models.Q(provider=None) | models.Q(provider=self.provider_id),
            delivery_year=self.delivery_year_id,
            zone=self.zone_id,
            product=self.product,
            cancelled=False,
        ).order_by("is_retest", "start")

    def results(self) -> "models.QuerySet[Result]":
        return Result.objects.filter(
            test__in=self.tests(), registration__organisation=self.provider_id
        ).select_related("test", "revision", "calculation")
