from django.db import models

from metering.models.block import DIRECTIONS
from metering.models.meter import Meter
from metering.models.upload import Upload


class SuspectReading(models.Model):
    """A value that a file held and the reader left out."""

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="suspects")
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="suspects")
    direction = models.CharField(max_length=10, choices=DIRECTIONS)
    start = models.DateTimeField()
    value = models.TextField(help_text="As the file gave it, with its unit.")
    reason = models.TextField()

    class Meta:
        ordering = ["start", "id"]

    def __str__(self) -> str:
        return f"{self.value}: {self.reason}"
