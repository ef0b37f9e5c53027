from django.db import models

from metering.models.meter import Meter
from metering.models.upload import Upload
from metering.reading import Direction

DIRECTIONS = [(direction.value, direction.value.capitalize()) for direction in Direction]


class Block(models.Model):
    """One meter's readings in one direction and month. Only `current` ever changes.

    Each upload keeps what it read as blocks of its own. Where several share a month, the current
    block is a further one, made by laying them over each other.
    """

    meter = models.ForeignKey(Meter, models.PROTECT, related_name="blocks", db_index=False)
    direction = models.CharField(max_length=10, choices=DIRECTIONS)
    month = models.DateField(help_text="Its first day. Months are cut at UTC-5.")
    upload = models.ForeignKey(Upload, models.PROTECT, related_name="blocks")
    as_read = models.BooleanField(help_text="It holds this upload's readings and no others.")
    current = models.BooleanField()

    start = models.DateTimeField()
    end = models.DateTimeField()
    slot_seconds = models.PositiveSmallIntegerField()

    readings = models.PositiveIntegerField()
    estimated = models.PositiveIntegerField()
    in_advance = models.PositiveIntegerField(help_text="Readings uploaded before they happened.")
    complete_hours = models.PositiveSmallIntegerField()
    energy_kwh = models.FloatField()
    peak_mw = models.FloatField()

    mw = models.BinaryField(help_text="A little-endian float64 a slot, NaN for no reading.")
    marks = models.BinaryField(help_text="A byte a slot, or nothing if all are zero.")

    class Meta:
        indexes = [
            models.Index(name="blocks_of_a_meter", fields=["meter", "month"]),
            models.Index(
                name="blocks_in_advance", fields=["meter"], condition=models.Q(in_advance__gt=0)
            ),
        ]
        constraints = [
            models.UniqueConstraint(
                name="one_current_block",
                fields=["meter", "direction", "month"],
                condition=models.Q(current=True),
            )
        ]

    def __str__(self) -> str:
        return f"Block {self.pk}: {self.direction}, {self.month:%B %Y}"
