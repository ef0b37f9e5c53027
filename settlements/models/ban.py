from django.db import models

from core import clock
from participants.models import Organisation, User


class Ban(models.Model):
    """A participant, or one customer's account, shut out after a finding of fraud."""

    market = models.CharField(max_length=20)
    organisation = models.ForeignKey(
        Organisation, models.PROTECT, null=True, blank=True, related_name="+"
    )
    account_scope = models.CharField(max_length=40, blank=True)
    account_key = models.CharField(max_length=60, blank=True, db_index=True)
    subject = models.CharField(max_length=300)
    reason = models.TextField(max_length=5000)
    imposed_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    imposed_at = models.DateTimeField(default=clock.now)
    lifted_at = models.DateTimeField(null=True, blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.subject
