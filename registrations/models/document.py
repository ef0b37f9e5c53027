from uuid import uuid4

from django.contrib.postgres.fields import ArrayField
from django.db import models

from core import clock
from core.templatetags.figures import day
from participants.models import User
from registrations.models.registration import SEASON_CHOICES, Revision
from rulebook import wording


def storage_name(stored: "StoredFile", filename: str) -> str:
    """Nothing that a user typed goes into a path."""
    return f"documents/{uuid4().hex}"


class StoredFile(models.Model):
    file = models.FileField(upload_to=storage_name)
    name = models.CharField(max_length=255)
    media_type = models.CharField(max_length=100, help_text="Found from its content.")
    size_bytes = models.PositiveBigIntegerField()
    sha256 = models.CharField(max_length=64)
    uploaded_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    uploaded_at = models.DateTimeField(default=clock.now)

    class Meta:
        abstract = True

    def __str__(self) -> str:
        return self.name


class Document(StoredFile):
    """One version of a supporting file. The copies in later revisions share the stored file."""

    revision = models.ForeignKey(Revision, models.CASCADE, related_name="documents")
    key = models.UUIDField(default=uuid4, help_text="The same in every version and copy.")
    version = models.PositiveSmallIntegerField(default=1)
    superseded = models.BooleanField(default=False)
    kind = models.CharField(max_length=40)
    asset_keys = ArrayField(
        models.UUIDField(), null=True, blank=True, help_text="The assets it covers. Null means all."
    )
    seasons = ArrayField(
        models.CharField(max_length=10, choices=SEASON_CHOICES),
        default=list,
        blank=True,
        help_text="The seasons it covers. Empty means all.",
    )
    valid_until = models.DateField(null=True, blank=True, help_text="Its last day, if it has one.")

    class Meta:
        ordering = ["kind", "key", "-version"]
        constraints = [
            models.UniqueConstraint(
                name="one_document_per_version", fields=["revision", "key", "version"]
            )
        ]

    @property
    def reach(self) -> str:
        """What it covers, in words."""
        assets = (
            "every asset"
            if self.asset_keys is None
            else wording.count(len(self.asset_keys), "asset")
        )
        until = f", until {day(self.valid_until)}" if self.valid_until else ""
        return f"Covers {assets} in {', '.join(self.seasons) or 'every season'}{until}"
