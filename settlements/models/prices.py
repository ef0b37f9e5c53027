from django.contrib.postgres.fields import ArrayField
from django.db import models


class DayPrices(models.Model):
    """One node's real-time locational marginal prices on one market day."""

    market = models.CharField(max_length=20)
    node = models.CharField(max_length=100)
    day = models.DateField()
    lmp = ArrayField(
        models.DecimalField(max_digits=14, decimal_places=6, null=True),
        help_text="In $/MWh, for each hour from midnight.",
    )

    class Meta:
        ordering = ["-day", "node"]
        verbose_name_plural = "day prices"
        constraints = [
            models.UniqueConstraint(name="one_price_list_per_day", fields=["market", "day", "node"])
        ]

    def __str__(self) -> str:
        return f"{self.node}, {self.day}"
