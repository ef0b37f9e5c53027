from django.db import models

from core import clock
from metering.models.change import Change
from metering.models.meter import Meter
from metering.models.upload import Upload


class Version(Change):
    """One change to a meter's readings."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="versions", db_index=False)
    number = models.PositiveIntegerField()
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="versions")
    created_at = models.DateTimeField(default=clock.now)
    start = models.DateTimeField()
    end = models.DateTimeField()

    class Meta:
        ordering = ["-id"]
        constraints = [
            models.UniqueConstraint(name="one_version_per_number", fields=["meter", "number"])
        ]

    def __str__(self) -> str:
        return f"Version {self.number}"
