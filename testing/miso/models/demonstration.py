from django.db import models

from core import clock
from participants.models import User
from registrations.models import Revision
from registrations.models.fields import megawatts


class Demonstration(models.Model):
    """How a revision shows that it can reduce its demand (BPM-011 §4.2.7.1)."""

    class Route(models.TextChoices):
        TEST = "test", "A real power test"
        RETAIL_WAIVER = "retail_waiver", "A waiver: its retail programme precludes or waives a test"
        CREDIT_WAIVER = "credit_waiver", "A waiver: it is in a retail programme and posts credit"
        PERFORMANCE_WAIVER = (
            "performance_waiver",
            "A waiver: it has met every Scheduling Instruction",
        )
        DEFERRAL = "deferral", "A deferred test, with credit posted until then"

    WAIVERS = (Route.RETAIL_WAIVER, Route.CREDIT_WAIVER, Route.PERFORMANCE_WAIVER)
    ON_CREDIT = (Route.CREDIT_WAIVER, Route.DEFERRAL)

    revision = models.OneToOneField(Revision, models.CASCADE, related_name="miso_demonstration")
    route = models.CharField(
        "how it shows its capability", max_length=20, choices=Route, default=Route.TEST
    )
    all_curtailed = models.BooleanField(
        "the test curtailed all the equipment that a Scheduling Instruction could", default=False
    )
    documented_mw = megawatts(
        "documented reduction (MW)",
        "What is registered under the retail programme, or was registered before.",
    )
    no_new_components = models.BooleanField("no component has been added", default=False)
    operates_as_before = models.BooleanField(
        "it and all its components operate in substantially the same way as before", default=False
    )
    availability_met = models.BooleanField(
        "it has fully met its availability requirements", default=False
    )
    notice = models.ForeignKey(
        "DeferralNotice", models.PROTECT, null=True, blank=True, related_name="+"
    )

    def __str__(self) -> str:
        return self.get_route_display()


class Determination(models.Model):
    """The operator's decision on something in a submission that no rule can decide."""

    revision = models.ForeignKey(Revision, models.PROTECT, related_name="miso_determinations")
    subject = models.CharField(max_length=40)
    approved = models.BooleanField()
    mw = megawatts("figure to use (MW)", "Leave it empty to accept the one that was worked out.")
    reason = models.TextField(max_length=2000)
    decided_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    decided_at = models.DateTimeField(default=clock.now)

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_determination_per_subject", fields=["revision", "subject"]
            )
        ]

    def __str__(self) -> str:
        return "Approved" if self.approved else "Rejected"
