"""What happens to a deferral when its days pass."""

from datetime import date

from django.urls import reverse

from core.templatetags.figures import day
from registrations import telling
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations.locking import locked
from rulebook import wording
from rulebook.periods import PlanningYear
from testing.miso import deferrals
from testing.miso.evidence import Route
from testing.miso.operations import credit


def report_missing_tests(today: date) -> None:
    deferred = Registration.objects.filter(
        in_force__miso_demonstration__route=Route.DEFERRAL,
        planning_year__start_year__gte=PlanningYear.containing(today).start_year,
    )
    for registration in deferred:
        assert registration.in_force
        case = LMR.case(registration.in_force)
        for due in deferrals.schedule(case):
            if due.passed and due.deficiency_mw:
                telling.tell(
                    [*telling.participant(registration), *telling.operator(registration)],
                    registration,
                    cause=f"untested:{due.season}",
                    subject=f"{wording.mw(due.deficiency_mw)} is untested for {due.season}",
                    body=f"The deferred test was due by {day(due.due_on)}. If the resource is "
                    f"called, that deficiency pays {case.rules.untested_penalty_factor.value} "
                    "times the LMP. Its credit is held until a test shows all that was expected, "
                    "or the planning year ends.",
                    link=reverse("miso-credit", args=[registration.pk]),
                )


def end_credit_with_the_year(today: date) -> None:
    past = Registration.objects.filter(
        planning_year__start_year__lt=PlanningYear.containing(today).start_year
    )
    for each in past.filter(miso_credit__isnull=False).distinct().order_by("pk"):
        if deferrals.balance(each).required:
            with locked(each) as registration:
                credit.follow(registration, cause="The planning year ended")
