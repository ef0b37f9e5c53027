from secrets import token_urlsafe

from django.db import models
from django.urls import reverse

from participants.models import User


def new_secret() -> str:
    return token_urlsafe(24)


class CalendarFeed(models.Model):
    """A private address for one person's deadlines, since a calendar program can't sign in."""

    user = models.OneToOneField(User, models.CASCADE, related_name="calendar_feed")
    secret = models.CharField(max_length=40, unique=True, default=new_secret)

    def __str__(self) -> str:
        return f"Calendar of {self.user}"

    def get_absolute_url(self) -> str:
        return reverse("calendar-feed", args=[self.secret])
