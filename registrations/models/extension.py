from django.db import models

from core import clock
from participants.models import User
from registrations.models.registration import Registration


class Extension(models.Model):
    """The operator's leave for one registration to miss its deadlines, up to a day."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="extensions")
    until = models.DateField(help_text="The whole of this day is on time.")
    reason = models.TextField(max_length=2000)
    granted_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    granted_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Extension to {self.until}"
