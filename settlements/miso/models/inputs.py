"""What the operator supplies to settle an event, besides prices."""

from django.db import models

from markets.miso.models import LocalBalancingAuthority
from participants.models import Organisation


class RsgRate(models.Model):
    """The Revenue Sufficiency Guarantee charge for each MWh of deviation."""

    day = models.DateField()
    hour_ending = models.PositiveSmallIntegerField()
    rate = models.DecimalField(max_digits=14, decimal_places=6)

    class Meta:
        ordering = ["-day", "hour_ending"]
        verbose_name = "RSG rate"
        constraints = [
            models.UniqueConstraint(name="one_rate_per_hour", fields=["day", "hour_ending"])
        ]

    def __str__(self) -> str:
        return f"{self.day}, hour ending {self.hour_ending}"


class LseLoad(models.Model):
    lba = models.ForeignKey(LocalBalancingAuthority, models.PROTECT, related_name="+")
    lse = models.ForeignKey(Organisation, models.PROTECT, related_name="+")
    day = models.DateField()
    hour_ending = models.PositiveSmallIntegerField()
    mw = models.DecimalField(max_digits=12, decimal_places=6)

    class Meta:
        ordering = ["-day", "hour_ending", "id"]
        verbose_name = "LSE load"
        constraints = [
            models.UniqueConstraint(
                name="one_load_per_hour", fields=["day", "hour_ending", "lba", "lse"]
            )
        ]

    def __str__(self) -> str:
        return f"{self.lse} in {self.lba}, {self.day}, hour ending {self.hour_ending}"
