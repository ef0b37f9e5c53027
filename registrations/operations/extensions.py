"""More time for one registration."""

from datetime import date

from django.core.exceptions import PermissionDenied, ValidationError
from django.urls import reverse

from core import clock, history
from core.errors import Refused
from core.templatetags.figures import day
from participants.models import User
from participants.queries import Ability, require
from registrations import queries, telling, workflow
from registrations.models import Extension, Registration
from registrations.operations.locking import locked


def ask(registration: Registration, *, by: User, reason: str) -> None:
    """The operator can't see a draft, so this tells it which one is meant."""
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration) as fresh:
        _require_live(fresh)
        entry = history.record(
            fresh,
            by=by,
            action="extension",
            summary=f"Asked for an extension: {reason}",
            private=True,
        )
        telling.tell(
            telling.operator_of(fresh.planning_year.market),
            fresh,
            cause=f"extension-asked:{entry.pk}",
            subject=f"{fresh.organisation} asks for an extension",
            body=f"For registration {fresh.pk}: {reason}",
            link=f"{reverse('extension-new')}?registration={fresh.pk}",
        )


def grant(registration: Registration, *, by: User, until: date, reason: str) -> Extension:
    with locked(registration) as fresh:
        workflow.require_operator(by, fresh)
        _require_live(fresh)
        last_day = fresh.planning_year.period.last_day
        if not clock.today() <= until <= last_day:
            raise ValidationError({"until": f"Choose a day from today to {day(last_day)}."})
        extension = Extension(registration=fresh, until=until, reason=reason.strip(), granted_by=by)
        extension.full_clean()
        extension.save()
        summary = f"Extended its deadlines to {day(until)}: {extension.reason}"
        history.record(fresh, by=by, action="extension", summary=summary)
        telling.tell(
            telling.participant(fresh),
            fresh,
            cause=f"extension:{extension.pk}",
            subject=f"extended to {day(until)}",
            body=summary,
        )
    return extension


def require_granter(user: User) -> None:
    if not queries.operators_of(user).exists():
        raise PermissionDenied("Only the operator's reviewer can do that.")


def _require_live(registration: Registration) -> None:
    if registration.ended:
        raise Refused(f"This registration is {registration.status}.")
