"""Working figures out again, and putting the new ones in force."""

from collections.abc import Iterable

from django.core.exceptions import ValidationError
from django.db import transaction

from accreditation import queries
from accreditation.models import Rework
from core import history, jobs
from core.errors import Conflict, Refused
from core.models import Job
from markets.models import PlanningYear
from participants.models import User
from registrations import workflow
from registrations.models import Assessment
from registrations.operations import assessing
from registrations.operations.locking import locked
from registrations.queries import comparison_for


@transaction.atomic
def start_rework(planning_year: PlanningYear, *, by: User) -> Rework:
    """Figures in force stay. Any that would now differ are listed for the operator to apply."""
    queries.require_operator(by, planning_year.market)
    # Or two requests could each find that none is running.
    PlanningYear.objects.select_for_update(no_key=True).get(pk=planning_year.pk)
    last = Rework.objects.filter(planning_year=planning_year).first()
    if last and not last.finished:
        raise Conflict(f"{planning_year} is already being worked out again.")
    rework = Rework.objects.create(planning_year=planning_year, started_by=by)
    rework.job = jobs.enqueue("accreditation.operations.hand_out", rework_id=rework.pk)
    rework.save(update_fields=["job"])
    return rework


def hand_out(job: Job, *, rework_id: int) -> None:
    rework = Rework.objects.get(pk=rework_id)
    registrations = rework.planning_year.registrations.all()
    rework.assessments.set(
        assessing.inputs_changed(
            registrations, cause="The year was worked out again", readings=False
        )
    )


@transaction.atomic
def apply_figures(comparisons: Iterable[Assessment], *, by: User, reason: str) -> None:
    """Put these workings-out in force in place of stale ones: all of them, or none."""
    if not reason.strip():
        raise ValidationError({"reason": "Give the reason."})
    for comparison in sorted(set(comparisons), key=lambda each: each.revision.registration_id):
        with locked(comparison.revision.registration) as registration:
            workflow.require_operator(by, registration)
            in_force = registration.in_force
            if in_force is None or comparison_for(in_force) != comparison:
                raise Conflict(
                    f"The figures of {registration} have moved again, so nothing was applied."
                )
            if (
                queries.capacities(in_force.assessment).keys()
                - queries.capacities(comparison).keys()
            ):
                problems = [problem["message"] for problem in comparison.problems]
                raise Refused(
                    f"{registration} would be left with no figure for a season.", problems=problems
                )
            history.record(
                registration,
                by=by,
                action="apply",
                summary=f"Put the new figures in force: {reason}",
            )
            assessing.adopt(registration, comparison)
