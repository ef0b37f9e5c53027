"""What the parties to a registration say to each other."""

from django.db import models
from django.utils import timezone

from core import clock
from participants.models import Organisation, User
from registrations.models.document import StoredFile
from registrations.models.registration import Registration

LONGEST_TEXT = 5000


class Deficiency(models.Model):
    """Something to correct. The operator raises and closes it; the participant answers."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="deficiencies")
    text = models.TextField()
    raised_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    raised_at = models.DateTimeField(default=clock.now)
    answer = models.TextField(blank=True)
    answered_at = models.DateTimeField(null=True, blank=True)
    closed_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "deficiencies"

    def __str__(self) -> str:
        return self.text

    @property
    def state(self) -> str:
        return "closed" if self.closed_at else "answered" if self.answer else "open"

    @property
    def tone(self) -> str:
        return {"closed": "good", "answered": "busy", "open": "warn"}[self.state]


class Comment(models.Model):
    class Audience(models.TextChoices):
        """Besides the author's own organisation, which always reads it."""

        INTERNAL = "internal", "Only my organisation"
        PARTICIPANT = "participant", "The participant"
        OPERATOR = "operator", "The operator"
        EVERYONE = "everyone", "The participant and every reviewer"

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="comments")
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    author = models.ForeignKey(User, models.PROTECT, related_name="+")
    audience = models.CharField("who reads it", max_length=12, choices=Audience)
    text = models.TextField("comment", max_length=LONGEST_TEXT)
    written_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    @property
    def readers(self) -> str:
        if self.audience == self.Audience.INTERNAL:
            return f"Only {self.organisation}"
        return self.get_audience_display()


class DocumentRequest(models.Model):
    """The operator asks for more, whether before or after it has decided."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="requests")
    text = models.TextField("what you need", max_length=LONGEST_TEXT)
    requested_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    requested_at = models.DateTimeField(default=clock.now)
    due_on = models.DateField()
    answer = models.TextField(blank=True, max_length=LONGEST_TEXT)
    answered_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.text

    @property
    def state(self) -> str:
        answered_on = timezone.localdate(self.answered_at) if self.answered_at else None
        if answered_on:
            return "answered late" if answered_on > self.due_on else "answered"
        return "overdue" if clock.today() > self.due_on else "open"

    @property
    def tone(self) -> str:
        return {"answered": "good", "overdue": "bad"}.get(self.state, "warn")


class Enclosure(StoredFile):
    """A file sent in answer to a request. It changes no revision."""

    request = models.ForeignKey(DocumentRequest, models.PROTECT, related_name="enclosures")

    class Meta:
        ordering = ["id"]
