from django.db import models


class ScanRun(models.Model):
    """A day on which a daily scan has run."""

    name = models.CharField(max_length=200)
    day = models.DateField()

    class Meta:
        constraints = [models.UniqueConstraint(name="one_scan_a_day", fields=["name", "day"])]

    def __str__(self) -> str:
        return f"{self.name} on {self.day}"
