from functools import cached_property

from django.db import models

from core import clock
from core.models import Job
from markets.models import PlanningYear
from participants.models import User
from registrations.models import Assessment


class Rework(models.Model):
    """A whole planning year worked out again. Its own job hands each revision to a worker."""

    planning_year = models.ForeignKey(PlanningYear, models.PROTECT, related_name="+")
    started_by = models.ForeignKey(User, models.PROTECT, related_name="+")
    started_at = models.DateTimeField(default=clock.now)
    job = models.OneToOneField(Job, models.PROTECT, null=True, blank=True, related_name="+")
    assessments = models.ManyToManyField(Assessment, related_name="+")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"Rework of {self.planning_year}"

    @cached_property
    def counts(self) -> dict[str, int]:
        """Of its revisions: in all, ended, and failed."""
        return self.assessments.aggregate(
            total=models.Count("pk"),
            ended=models.Count("job__finished_at"),
            failed=models.Count("pk", filter=models.Q(job__state=Job.State.FAILED)),
        )

    @property
    def finished(self) -> bool:
        return bool(self.job and self.job.finished) and self.counts["ended"] == self.counts["total"]

    @property
    def percent_done(self) -> int:
        return 100 if self.finished else 100 * self.counts["ended"] // (self.counts["total"] or 1)
