from django.db import models


class Change(models.Model):
    """What an upload does to one meter's readings. Energy is delivered, over the time touched."""

    added = models.PositiveIntegerField(default=0)
    changed = models.PositiveIntegerField(default=0)
    unchanged = models.PositiveIntegerField(default=0)
    removed = models.PositiveIntegerField(default=0)
    reaffirmed = models.PositiveIntegerField(
        default=0, help_text="Unchanged readings that no longer count as uploaded in advance."
    )
    before_kwh = models.FloatField(default=0)
    after_kwh = models.FloatField(default=0)

    class Meta:
        abstract = True
