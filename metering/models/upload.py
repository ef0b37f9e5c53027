from datetime import datetime
from typing import Any
from uuid import uuid4

from django.conf import settings
from django.db import models
from django.urls import reverse

from core import clock
from core.models import Job
from metering.reading import Understanding
from participants.models import Organisation


def storage_path(upload: "Upload", name: str) -> str:
    # The user's name for the file is kept in the row alone: it often holds an account number.
    return f"meter-files/{upload.organisation_id}/{uuid4().hex}"


class Upload(models.Model):
    """A meter file, and one way of reading it. A correction is another upload of the same file."""

    class State(models.TextChoices):
        READING = "reading", "Being read"
        QUESTION = "question", "Needs answers"
        PREVIEW = "preview", "Needs confirming"
        STORING = "storing", "Being stored"
        STORED = "stored", "Stored"
        CORRECTED = "corrected", "Corrected later"
        DUPLICATE = "duplicate", "Already uploaded"
        FAILED = "failed", "Not read"
        DISCARDED = "discarded", "Discarded"

    WORKING = (State.READING, State.STORING)
    WAITING = (State.QUESTION, State.PREVIEW)

    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="uploads")
    uploaded_by = models.ForeignKey(settings.AUTH_USER_MODEL, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now, help_text="When the file arrived.")
    origin = models.TextField(blank=True, help_text="The page to go back to.")
    file = models.FileField(upload_to=storage_path)
    name = models.CharField(max_length=255)
    size_bytes = models.PositiveBigIntegerField()
    sha256 = models.CharField("SHA-256", max_length=64)
    same_as = models.ForeignKey("self", models.PROTECT, null=True, blank=True, related_name="+")
    corrects = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="corrections"
    )

    state = models.CharField(max_length=10, choices=State, default=State.READING)
    job = models.ForeignKey(Job, models.PROTECT, null=True, blank=True, related_name="+")
    error = models.TextField(blank=True)

    answers = models.JSONField(default=dict, blank=True)
    remembered_from = models.ForeignKey(
        "self", models.PROTECT, null=True, blank=True, related_name="+"
    )
    matches = models.JSONField(
        default=dict, blank=True, help_text="The user's choices: a meter number, or null to skip."
    )
    skip_unmatched = models.BooleanField(default=False)
    attended = models.BooleanField(default=False, help_text="Somebody has answered or matched.")

    layout = models.TextField(blank=True)
    understanding = models.JSONField(null=True, blank=True)
    questions = models.JSONField(default=list, blank=True)
    warnings = models.JSONField(default=list, blank=True)
    coverage = models.JSONField(default=list, blank=True)
    examples = models.JSONField(
        default=list, blank=True, help_text="The first few stored readings that it changes."
    )
    chart = models.BinaryField(blank=True, help_text="The sum of the file's meters.")
    in_advance_from = models.DateTimeField(
        null=True, blank=True, help_text="The end of its first reading dated after it arrived."
    )

    preview = models.PositiveIntegerField(default=0, help_text="Counts the previews made.")
    preview_digest = models.CharField(max_length=64, blank=True)
    outdated = models.BooleanField(default=False, help_text="The last confirmation came too late.")
    precedence = models.PositiveIntegerField(
        null=True, blank=True, help_text="Where stored uploads overlap, the highest counts."
    )
    stored_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]
        indexes = [models.Index(name="uploads_by_hash", fields=["organisation", "sha256"])]

    def __str__(self) -> str:
        return self.name

    def get_absolute_url(self) -> str:
        return reverse("upload", args=[self.pk])

    @property
    def status(self) -> State:
        """The state, allowing for a job that was given up on and so could not record it."""
        given_up = self.state in self.WORKING and self.job is not None and self.job.failed
        return self.State.FAILED if given_up else self.State(self.state)

    @property
    def understood(self) -> Understanding | None:
        return Understanding.from_json(self.understanding) if self.understanding else None

    @property
    def changed_readings(self) -> list[dict[str, Any]]:
        return [each | {"start": datetime.fromisoformat(each["start"])} for each in self.examples]

    @property
    def problem(self) -> str:
        return self.error or (self.job.error if self.job else "")

    @property
    def tone(self) -> str:
        if self.status in self.WORKING:
            return "busy"
        if self.status in self.WAITING:
            return "warn"
        return {"stored": "good", "failed": "bad"}.get(self.status, "neutral")
