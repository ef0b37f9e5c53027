from typing import Any

from django.db import models

from core import clock


class Calculation(models.Model):
    """One run of a rule, with all that is needed to run it again. Never changed once stored."""

    # The fields that can name every meter.
    BY_METER = ("inputs", "readings", "result")

    digest = models.CharField(max_length=64, unique=True, help_text="Of everything that went in.")
    rule = models.CharField(max_length=100)
    rule_version = models.PositiveSmallIntegerField()
    inputs = models.JSONField()
    overrides = models.JSONField(help_text="The operator's changes to the rule's parameters.")
    readings = models.JSONField(help_text="Each meter's blocks of readings, by id.")
    parameters = models.JSONField()
    steps = models.JSONField()
    result = models.JSONField()
    created_at = models.DateTimeField(default=clock.now)

    def __str__(self) -> str:
        return f"Calculation {self.pk}: {self.rule}"

    @property
    def unconfirmed(self) -> bool:
        return not all(parameter["confirmed"] for parameter in self.parameters)

    def parameter(self, name: str) -> Any:
        return next(each["value"] for each in self.parameters if each["name"] == name)
