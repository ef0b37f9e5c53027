"""What the operator lays over the rulebook."""

from django.core.exceptions import ValidationError
from django.db import models

from markets.models.base import RuleInput, market_choices
from markets.models.market import PlanningYear
from rulebook import wording
from rulebook.errors import RuleError


class ParameterSetting(RuleInput):
    """A change to a parameter, or a confirmation of it. It carries forward into later years."""

    planning_year = models.ForeignKey(PlanningYear, models.PROTECT, related_name="settings")
    name = models.CharField(max_length=100)
    value = models.JSONField()
    confirmed = models.BooleanField(
        default=True, help_text="Checked against the governing document for this year."
    )
    reason = models.TextField()

    class Meta:
        ordering = ["planning_year", "name"]
        constraints = [
            models.UniqueConstraint(name="one_setting_per_year", fields=["planning_year", "name"])
        ]

    def __str__(self) -> str:
        return f"{self.name} from {self.planning_year}"

    @property
    def typed_value(self) -> str:
        """The value as a person would type it."""
        if isinstance(self.value, bool):
            return wording.yes_or_no(self.value)
        return ", ".join(map(str, self.value)) if isinstance(self.value, list) else str(self.value)

    def affected_market(self) -> str:
        return self.planning_year.market

    def clean(self) -> None:
        if not (self.planning_year_id and self.name):
            return
        rules = self.planning_year.market_rules
        if self.name not in rules.definitions():
            message = f"{rules.market_name} has no parameter called “{self.name}”."
            raise ValidationError({"name": message})
        if self.value is None:
            return
        try:
            rules.for_year(self.planning_year.period, {self.name: {"value": self.value}})
        except RuleError as error:
            raise ValidationError({"value": str(error)}) from error


class PostedDate(RuleInput):
    """A date that replaces the timeline's computed one, in its own year only."""

    planning_year = models.ForeignKey(PlanningYear, models.PROTECT, related_name="posted_dates")
    key = models.CharField("timeline key", max_length=100)
    date = models.DateField()
    reason = models.TextField()

    class Meta:
        ordering = ["planning_year", "date", "key"]
        constraints = [
            models.UniqueConstraint(name="one_posted_date", fields=["planning_year", "key"])
        ]

    def __str__(self) -> str:
        return f"{self.key} of {self.planning_year}"

    def affected_market(self) -> str:
        return self.planning_year.market

    def clean(self) -> None:
        if not (self.planning_year_id and self.key and self.date):
            return
        year = self.planning_year
        try:
            year.market_rules.for_year(year.period, {"posted_dates": {self.key: str(self.date)}})
        except RuleError as error:
            raise ValidationError({"key": str(error)}) from error
        if abs(self.date.year - year.start_year) > 5:
            raise ValidationError({"date": f"That is too far from {year} to be one of its dates."})


class Holiday(RuleInput):
    """An edit to a market's holidays: one more day off, or a usual one that is worked."""

    market = models.CharField(max_length=20, choices=market_choices)
    day = models.DateField()
    is_business_day = models.BooleanField(
        default=False, help_text="Leave it clear to add a holiday; tick it to remove one."
    )
    reason = models.CharField(max_length=200, blank=True)

    class Meta:
        ordering = ["market", "day"]
        constraints = [models.UniqueConstraint(name="one_edit_per_day", fields=["market", "day"])]

    def __str__(self) -> str:
        return f"{self.day}, {'a business day' if self.is_business_day else 'a holiday'}"

    def affected_market(self) -> str:
        return self.market
