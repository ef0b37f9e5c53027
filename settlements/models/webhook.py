from secrets import token_urlsafe
from uuid import uuid4

from django.db import models
from django.utils import timezone

from participants.models import Organisation


def new_secret() -> str:
    return token_urlsafe(32)


class Webhook(models.Model):
    organisation = models.ForeignKey(Organisation, models.PROTECT, related_name="webhooks")
    url = models.URLField(
        "address", max_length=500, help_text="It must be https, on the public internet."
    )
    secret = models.CharField(max_length=60, default=new_secret)
    removed = models.BooleanField(default=False)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.url


class Delivery(models.Model):
    """Its times are real ones, not the market's: the receiver checks them against its own clock."""

    webhook = models.ForeignKey(Webhook, models.PROTECT, related_name="deliveries")
    uuid = models.UUIDField(default=uuid4, unique=True, help_text="The same on every attempt.")
    kind = models.CharField(max_length=40)
    data = models.JSONField()
    created_at = models.DateTimeField(default=timezone.now)
    attempts = models.PositiveSmallIntegerField(default=0)
    due_at = models.DateTimeField(
        null=True, blank=True, db_index=True, help_text="Of the next attempt, if one is waiting."
    )
    delivered_at = models.DateTimeField(null=True, blank=True)
    error = models.CharField(max_length=300, blank=True)
    given_up = models.BooleanField(default=False)

    class Meta:
        ordering = ["-id"]
        verbose_name_plural = "deliveries"

    def __str__(self) -> str:
        return f"Delivery {self.uuid}"

    @property
    def state(self) -> str:
        return "Delivered" if self.delivered_at else "Failed" if self.given_up else "Trying"

    @property
    def tone(self) -> str:
        return {"Delivered": "good", "Failed": "bad", "Trying": "busy"}[self.state]
