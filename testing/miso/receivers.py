from typing import Any

from django.dispatch import receiver

from registrations import signals
from registrations.miso.programme import LMR
from registrations.models import Registration, Revision
from registrations.operations.drafting import copy_rows
from testing.miso.evidence import Evidence
from testing.miso.models import Demonstration
from testing.miso.operations import credit


@receiver(signals.revision_copied)
def copy_evidence(source: Revision, target: Revision, **kwargs: Any) -> None:
    """A renewal keeps a test that lies in the new year's window too, and no waiver or deferral."""
    if source.registration.resource.programme != LMR.key:
        return
    said, tests = Demonstration.objects.filter(revision=source), source.miso_tests.all()
    copy_rows(source.miso_instructions.all(), revision=target)
    if target.registration.planning_year != source.registration.planning_year:
        tests = tests.filter(start__gte=Evidence(LMR.case(target)).window_opens)
        said = said.filter(route=Demonstration.Route.TEST) if tests.exists() else said.none()
        copy_rows(said, revision=target, notice=None)
    else:
        copy_rows(said, revision=target)
    copy_rows(tests, revision=target)


@receiver([signals.transitioned, signals.figures_changed])
def follow_with_credit(registration: Registration, cause: str, **kwargs: Any) -> None:
    if registration.resource.programme == LMR.key:
        credit.follow(registration, cause=cause)
