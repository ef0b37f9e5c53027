from django.db import models

from core import clock
from registrations.models.registration import SEASON_CHOICES, Registration


class Contest(models.Model):
    """Two registrations claim one account for one season. Only one can have it."""

    class State(models.TextChoices):
        OPEN = "open"
        YIELDED = "yielded"
        AWARDED = "awarded"
        # One of them no longer claims the account.
        LAPSED = "lapsed"

    first = models.ForeignKey(Registration, models.PROTECT, related_name="+")
    second = models.ForeignKey(Registration, models.PROTECT, related_name="+")
    account_key = models.CharField(max_length=60)
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    state = models.CharField(max_length=10, choices=State, default=State.OPEN)
    loser = models.ForeignKey(
        Registration, models.PROTECT, null=True, blank=True, related_name="lost_contests"
    )
    opened_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(
                name="one_contest_per_claim",
                fields=["first", "second", "account_key", "season"],
                condition=~models.Q(state="lapsed"),
            ),
            models.CheckConstraint(
                name="a_decided_contest_has_a_loser",
                condition=models.Q(state__in=["yielded", "awarded"], loser__isnull=False)
                | models.Q(state__in=["open", "lapsed"], loser=None),
            ),
        ]

    def __str__(self) -> str:
        return f"Contest {self.pk}"

    def rival_of(self, registration: Registration) -> Registration:
        return self.second if registration.pk == self.first_id else self.first
