from typing import TYPE_CHECKING
from uuid import uuid4

from django.contrib.postgres.fields import ArrayField
from django.db import models
from django.urls import reverse

from core import clock
from markets.models import PlanningYear
from participants.models import Organisation, User
from rulebook.periods import Season

if TYPE_CHECKING:
    from registrations.models.figure import Assessment

SEASON_CHOICES = [(season.value, season.label) for season in Season]


class Resource(models.Model):
    """What is registered, year after year."""

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="resources")
    programme = models.CharField(max_length=40)
    unique_name = models.CharField(
        max_length=120, blank=True, help_text="Given when it is first accredited."
    )

    class Meta:
        constraints = [
            models.UniqueConstraint(
                name="one_resource_per_unique_name",
                fields=["unique_name"],
                condition=~models.Q(unique_name=""),
            ),
            models.UniqueConstraint(name="resource_with_its_owner", fields=["id", "organisation"]),
        ]

    def __str__(self) -> str:
        return self.unique_name or f"Resource {self.pk}"


class Registration(models.Model):
    """One resource's application for one planning year. Its content is in its revisions."""

    class Status(models.TextChoices):
        DRAFT = "draft"
        IN_REVIEW = "in_review", "In review"
        REVISING = "revising", "Being changed"
        RETURNED = "returned"
        ACCREDITED = "accredited"
        AMENDING = "amending", "Accredited, being amended"
        AMENDMENT_IN_REVIEW = "amendment_in_review", "Accredited, amendment in review"
        REJECTED = "rejected"
        WITHDRAWN = "withdrawn"

    EDITABLE = (Status.DRAFT, Status.REVISING, Status.RETURNED, Status.AMENDING)
    UNDER_REVIEW = (Status.IN_REVIEW, Status.AMENDMENT_IN_REVIEW)
    ENDED = (Status.REJECTED, Status.WITHDRAWN)

    resource = models.ForeignKey(Resource, models.PROTECT, related_name="registrations")
    # The resource's, so that lists needn't join it. A key on both columns keeps them the same.
    organisation = models.ForeignKey(
        Organisation,
        models.PROTECT,
        related_name="registrations",
        db_constraint=False,
        db_index=False,
    )
    planning_year = models.ForeignKey(PlanningYear, models.PROTECT, related_name="registrations")
    name = models.CharField("resource name", max_length=120)
    status = models.CharField(max_length=20, choices=Status, default=Status.DRAFT)
    version = models.PositiveIntegerField(
        default=1, help_text="Goes up with every change, so that none is made blind."
    )
    created_at = models.DateTimeField(default=clock.now)
    ended_on = models.DateField(null=True, blank=True, help_text="When withdrawn or rejected.")
    draft = models.OneToOneField(
        "Revision",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The revision being written. Only its own organisation sees it.",
    )
    submitted = models.OneToOneField(
        "Revision",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The revision that reviewers have before them, or last decided.",
    )
    in_force = models.OneToOneField(
        "Revision",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The accredited revision.",
    )
    renews = models.ForeignKey(
        "Revision",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="Last year's accredited revision, if this is a renewal.",
    )

    # Set on one that was fetched to be shown, and not to be acted on. See `registrations.memory`.
    only_shown = False

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(name="registrations_by_owner", fields=["organisation", "status"])]
        constraints = [
            models.UniqueConstraint(
                name="one_live_registration_per_year",
                fields=["resource", "planning_year"],
                condition=~models.Q(status__in=["rejected", "withdrawn"]),
            )
        ]

    def __str__(self) -> str:
        return f"{self.name}, {self.planning_year}"

    def get_absolute_url(self) -> str:
        return reverse("registration", args=[self.pk])

    @property
    def ended(self) -> bool:
        return self.status in self.ENDED

    @property
    def standing_ids(self) -> list[int]:
        """The submitted revisions that still claim something: at most one of each kind."""
        pointers = {self.submitted_id, self.in_force_id}
        return [] if self.ended else [pk for pk in pointers if pk]

    @property
    def tone(self) -> str:
        if self.in_force_id:
            return "good"
        tones = {"in_review": "busy", "revising": "warn", "returned": "warn", "rejected": "bad"}
        return tones.get(self.status, "neutral")


class Revision(models.Model):
    """Everything that a registration says. Once submitted it is never edited, only copied."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="revisions")
    number = models.PositiveSmallIntegerField()
    created_at = models.DateTimeField(default=clock.now)
    based_on = models.ForeignKey(
        "self",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The submitted revision that it corrects or amends.",
    )
    name = models.CharField("resource name", max_length=120)
    seasons = ArrayField(
        models.CharField(max_length=10, choices=SEASON_CHOICES), default=list, blank=True
    )
    assessment = models.OneToOneField(
        "Assessment",
        models.PROTECT,
        null=True,
        blank=True,
        related_name="+",
        help_text="The figures that it stands on.",
    )
    submitted_at = models.DateTimeField(null=True, blank=True)
    submitted_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    dated_at = models.DateTimeField(
        null=True,
        blank=True,
        help_text="When it counts as submitted: a correction keeps the date of what it corrects.",
    )
    is_amendment = models.BooleanField(default=False)
    account_scope = models.CharField(
        max_length=40, blank=True, help_text="The area within which its account numbers are unique."
    )
    assets_mark = models.UUIDField(
        default=uuid4, editable=False, help_text="It changes whenever its assets do."
    )

    class Meta:
        ordering = ["registration", "-number"]
        constraints = [
            models.UniqueConstraint(
                name="one_revision_per_number", fields=["registration", "number"]
            )
        ]

    def __str__(self) -> str:
        return f"Revision {self.number}"

    def get_absolute_url(self) -> str:
        return f"{self.registration.get_absolute_url()}?revision={self.number}"

    @property
    def own_assessments(self) -> "models.QuerySet[Assessment]":
        """Newest first."""
        return self.assessments.filter(aside=False)

    @property
    def season_labels(self) -> str:
        return ", ".join(Season(season).label for season in self.seasons)
