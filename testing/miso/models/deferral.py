"""Testing later, on credit (BPM-011 §4.2.7.12)."""

from django.db import models

from core import clock
from markets.miso.models import LocalBalancingAuthority
from participants.models import User
from registrations.models import Assessment, Registration, Revision
from registrations.models.fields import required_megawatts
from testing.miso.models.test import TestRecord


class DeferralNotice(models.Model):
    """Never edited: a changed notice is a new one, which must be in time too."""

    # The officer, then the manual's six items.
    STATED = [
        "officer_name",
        "officer_title",
        "company_name",
        "nerc_id",
        "resource_name",
        "lba",
        "expected_mw",
        "test_expected_on",
        "operating",
    ]

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="+")
    officer_name = models.CharField("officer who gives the notice", max_length=200)
    officer_title = models.CharField("officer's title", max_length=200)
    company_name = models.CharField(max_length=200)
    nerc_id = models.CharField("NERC ID of the company", max_length=20)
    resource_name = models.CharField("Planning Resource name", max_length=120)
    lba = models.ForeignKey(
        LocalBalancingAuthority,
        models.PROTECT,
        related_name="+",
        verbose_name="LBA where it is located",
    )
    expected_mw = required_megawatts("expected test value (MW)")
    test_expected_on = models.DateField("estimated completion of the test")
    operating = models.BooleanField("it is operating, or will be before March 1", default=False)
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"Deferral notice for {self.resource_name}"


class DeferredTest(TestRecord):
    class State(models.TextChoices):
        SUBMITTED = "submitted"
        VERIFIED = "verified"
        REJECTED = "rejected"

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="miso_deferred_tests")
    assessment = models.OneToOneField(Assessment, models.PROTECT, related_name="+")
    demonstrated_mw = models.FloatField(help_text="In the season where it shows least.")
    submitted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    submitted_at = models.DateTimeField(default=clock.now)
    answer_due_on = models.DateField(help_text="The operator's last day to adjust the credit.")
    state = models.CharField(max_length=10, choices=State, default=State.SUBMITTED)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Deferred test {self.pk}"

    @property
    def tone(self) -> str:
        return {"submitted": "busy", "verified": "good", "rejected": "bad"}[self.state]


class Forfeiture(models.Model):
    registration = models.ForeignKey(Registration, models.PROTECT, related_name="miso_forfeitures")
    forfeited_mw = required_megawatts("capacity to forfeit (MW)")
    remaining_mw = required_megawatts("deferred capacity left (MW)")
    given_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    given_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Forfeiture {self.pk}"
