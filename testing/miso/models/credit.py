from decimal import Decimal

from django.db import models

from core import clock
from core.models import Calculation
from participants.models import User
from registrations.models import Registration


class CreditEntry(models.Model):
    """One line of a registration's credit ledger. It is never changed; a later line corrects it."""

    class Kind(models.TextChoices):
        REQUIRED = "required"
        ADJUSTED = "adjusted"
        POSTED = "posted"
        RELEASED = "released"

    registration = models.ForeignKey(Registration, models.PROTECT, related_name="miso_credit")
    kind = models.CharField(max_length=10, choices=Kind)
    amount = models.DecimalField(
        max_digits=16, decimal_places=2, help_text="The change, in dollars."
    )
    required = models.DecimalField(max_digits=16, decimal_places=2, help_text="After this line.")
    held = models.DecimalField(max_digits=16, decimal_places=2, help_text="After this line.")
    release_due_on = models.DateField(
        null=True, blank=True, help_text="While more is held than required."
    )
    note = models.CharField(max_length=500)
    calculation = models.ForeignKey(
        Calculation, models.PROTECT, null=True, blank=True, related_name="+"
    )
    entered_by = models.ForeignKey(User, models.PROTECT, null=True, blank=True, related_name="+")
    entered_at = models.DateTimeField(default=clock.now)

    class Meta:
        ordering = ["id"]
        verbose_name_plural = "credit entries"
        constraints = [
            models.CheckConstraint(
                name="credit_never_negative", condition=models.Q(required__gte=0, held__gte=0)
            )
        ]

    def __str__(self) -> str:
        return f"{self.get_kind_display()} {self.amount}"

    @property
    def owed(self) -> Decimal:
        return max(self.required - self.held, Decimal(0))

    @property
    def releasable(self) -> Decimal:
        return max(self.held - self.required, Decimal(0))
