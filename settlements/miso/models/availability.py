from django.contrib.postgres.fields import ArrayField
from django.db import models

from core import clock
from participants.models import User
from registrations.models import SEASON_CHOICES, Registration


class Availability(models.Model):
    """One day's hours ending 1 to 24, or with no day, the default for a season's other days."""

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="miso_availability")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    day = models.DateField(null=True, blank=True)
    available_mw = ArrayField(models.FloatField(), size=24)
    self_scheduled_mw = ArrayField(
        models.FloatField(), size=24, help_text="Already reduced, of its own accord."
    )
    ever_available = models.BooleanField(
        default=False, help_text="It has, at some time, stated more than nothing."
    )
    stated_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    stated_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["day", "id"]
        verbose_name_plural = "availabilities"
        constraints = [
            models.UniqueConstraint(
                name="one_availability_per_day",
                fields=["registration", "season", "day"],
                nulls_distinct=False,
            )
        ]

    def __str__(self) -> str:
        return str(self.day or f"The default for {self.season}")
