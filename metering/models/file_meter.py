from django.db import models

from metering.models.change import Change
from metering.models.meter import NUMBER_LENGTH, Meter
from metering.models.upload import Upload


class FileMeter(Change):
    """A meter as a file has it, the meter that it goes to, and what it changes there."""

    class Match(models.TextChoices):
        EXACT = "exact", "Same number"
        SUGGESTED = "suggested", "Suggested"
        CHOSEN = "chosen", "Chosen"
        NEW = "new", "New meter"
        SKIPPED = "skipped", "Skipped"
        OPEN = "open", "Not matched"
        WITHDRAWN = "withdrawn", "No longer in the file"

    upload = models.ForeignKey(Upload, models.CASCADE, related_name="file_meters")
    name = models.TextField(help_text="What the file calls it.")
    named = models.BooleanField(default=True, help_text="False if the file names no meter.")
    match = models.CharField(max_length=10, choices=Match)
    number = models.CharField(max_length=NUMBER_LENGTH, blank=True, help_text="Where it goes.")
    meter = models.ForeignKey(Meter, models.PROTECT, null=True, blank=True, related_name="+")

    start = models.DateTimeField(null=True, blank=True)
    end = models.DateTimeField(null=True, blank=True)
    interval_minutes = models.PositiveSmallIntegerField(null=True, blank=True)
    readings = models.PositiveIntegerField(default=0)
    missing = models.PositiveIntegerField(default=0)
    total_kwh = models.FloatField(default=0)
    export_kwh = models.FloatField(default=0)
    peak_mw = models.FloatField(null=True, blank=True)

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return self.name

    @property
    def tone(self) -> str:
        tones = {"exact": "good", "chosen": "good", "suggested": "warn", "new": "busy"}
        return "bad" if self.match == self.Match.OPEN else tones.get(self.match, "neutral")
