from django.core.exceptions import ValidationError
from django.core.validators import MaxValueValidator, MinValueValidator
from django.db import models
from django.db.models.functions import ExtractMonth, ExtractYear, Floor

from markets.models import RuleInput, Zone
from participants.models import Organisation
from rulebook.miso.parameters import MisoRules
from rulebook.periods import PlanningYear, Season

MARKET = MisoRules.market


class LocalBalancingAuthority(models.Model):
    code = models.CharField(max_length=20, unique=True)
    name = models.CharField(max_length=200)
    zone = models.ForeignKey(
        Zone, models.PROTECT, related_name="lbas", limit_choices_to={"market": MARKET}
    )
    organisation = models.ForeignKey(
        Organisation,
        models.PROTECT,
        null=True,
        blank=True,
        related_name="lbas",
        help_text="Its people verify the registrations in this area.",
    )
    origin = models.CharField(max_length=200, blank=True, help_text="Where this came from.")

    class Meta:
        verbose_name = "Local Balancing Authority"
        verbose_name_plural = "Local Balancing Authorities"
        ordering = ["code"]

    def __str__(self) -> str:
        return self.code if self.name == self.code else f"{self.code} ({self.name})"

    def clean(self) -> None:
        holder = self.organisation
        if holder and not (Organisation.Role.LBA in holder.roles and MARKET in holder.markets):
            raise ValidationError({"organisation": f"{holder} doesn't have the LBA role in MISO."})


class CPNode(models.Model):
    """A load zone's commercial pricing node."""

    name = models.CharField(max_length=100, unique=True)
    lba = models.ForeignKey(
        LocalBalancingAuthority, models.PROTECT, related_name="cpnodes", verbose_name="LBA"
    )
    origin = models.CharField(max_length=200, blank=True, help_text="Where this came from.")

    class Meta:
        verbose_name = "CPNode"
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name


class CoincidentPeak(RuleInput):
    """The hour of MISO's highest demand in one season of one year."""

    season = models.CharField(max_length=10, choices=[(each.value, each.label) for each in Season])
    day = models.DateField()
    hour_ending = models.PositiveSmallIntegerField(
        help_text="In EST. Hour ending 17 is 16:00 up to 17:00.",
        validators=[MinValueValidator(1), MaxValueValidator(24)],
    )
    origin = models.CharField(max_length=200, blank=True, help_text="Where this came from.")
    confirmed = models.BooleanField(default=False, help_text="Checked against MISO's posting.")

    class Meta:
        ordering = ["day"]
        constraints = [
            # Seasons start in months divisible by three, so this numbers each season ever.
            models.UniqueConstraint(
                Floor((ExtractYear("day") * 12 + ExtractMonth("day")) / 3),
                name="one_peak_per_season",
                violation_error_message="That season already has a peak. Change it instead.",
            ),
            models.CheckConstraint(
                name="peak_hour_in_day", condition=models.Q(hour_ending__range=(1, 24))
            ),
        ]

    def __str__(self) -> str:
        return f"{self.season_name}: {self.day}, hour ending {self.hour_ending} EST"

    @property
    def season_name(self) -> str:
        return PlanningYear.containing(self.day).name_of(Season(self.season))

    def affected_market(self) -> str:
        return MARKET

    def clean(self) -> None:
        if self.day and self.season and (actual := Season.containing(self.day)) != self.season:
            raise ValidationError({"day": f"{self.day} is in {actual}, not {self.season}."})
