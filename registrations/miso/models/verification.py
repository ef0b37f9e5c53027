"""What the LBA and the LSE say of an aggregator's registration (BPM-011 §4.2.7.4)."""

from django.contrib.postgres.fields import ArrayField
from django.db import models

from registrations.models import SEASON_CHOICES, Review
from registrations.models.fields import required_megawatts


class AssetCheck(models.Model):
    """One verifier's verdict on one asset's eight items."""

    class Item(models.TextChoices):
        LBA = "lba", "LBA"
        LSE = "lse", "LSE"
        RERRA = "rerra", "RERRA"
        CPNODE = "cpnode", "CPNode"
        ACCOUNT = "account", "Account number"
        METER = "meter", "Meter number"
        PARTICIPATION = "participation", "Maximum MW"
        ADDRESS = "address", "Address"

    # Either of these rejects the registration.
    UTILITIES = [Item.LBA, Item.LSE]

    review = models.ForeignKey(Review, models.PROTECT, related_name="miso_checks")
    asset_key = models.UUIDField()
    wrong_items = ArrayField(
        models.CharField(max_length=20, choices=Item),
        default=list,
        blank=True,
        help_text="None, if all eight are right.",
    )
    note = models.CharField(max_length=500, blank=True)

    class Meta:
        constraints = [
            models.UniqueConstraint(name="one_check_per_asset", fields=["review", "asset_key"])
        ]

    def __str__(self) -> str:
        return ", ".join(self.Item(item).label for item in self.wrong_items)


class Contribution(models.Model):
    """What the LSE determines that the resource adds to its coincident peak demand."""

    review = models.ForeignKey(Review, models.PROTECT, related_name="miso_contributions")
    season = models.CharField(max_length=10, choices=SEASON_CHOICES)
    contribution_mw = required_megawatts("contribution to the peak (MW)")

    class Meta:
        ordering = ["id"]
        constraints = [
            models.UniqueConstraint(name="one_contribution_per_season", fields=["review", "season"])
        ]

    def __str__(self) -> str:
        return self.get_season_display()
