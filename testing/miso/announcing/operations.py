from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse

from core import history
from core.errors import Conflict, Refused
from markets.miso.models import MARKET
from participants.models import User
from participants.queries import Ability, require
from registrations import telling
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations.locking import locked
from registrations.stated import stated
from rulebook.miso import calendar
from rulebook.periods import DAY
from testing.miso.models import TestNotice

_ITEMS = ["resource_name", "participant", "cpnode", *TestNotice.TYPED]


def announce(registration: Registration, *, by: User, **items: Any) -> TestNotice:
    """A late notice is better than none, so it is taken and marked."""
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration) as fresh:
        revision = fresh.in_force or fresh.draft or fresh.submitted
        if fresh.ended or revision is None:
            raise Refused(f"This registration is {fresh.status}.")
        case = LMR.case(revision)
        if case.terms.cpnode is None:
            raise Refused("Choose the registration's CPNode first: the notice names it.")
        notice = TestNotice(
            registration=fresh,
            resource_name=fresh.resource.unique_name or revision.name,
            participant=fresh.organisation.name,
            cpnode=case.terms.cpnode,
            given_by=by,
            **items,
        )
        if not case.now < notice.start < calendar.end_of_day(case.year.period.last_day):
            raise ValidationError({"start": f"Choose a time from now to the end of {case.year}."})
        if not notice.start < notice.end <= notice.start + DAY:
            raise ValidationError({"end": "It must end after it starts, and within a day."})
        last_day = case.rules.business_days.shift(
            calendar.market_day(notice.start), -case.rules.test_notice_business_days.value
        )
        notice.late = case.today > last_day
        notice.full_clean()
        notice.save()
        _tell(notice, by=by, subject=f"{'late ' if notice.late else ''}notice of a test")
    return notice


def cancel(notice: TestNotice, *, by: User) -> None:
    require(by, Ability.SUBMIT, notice.registration.organisation)
    with locked(notice.registration):
        notice.refresh_from_db()
        if not notice.can_be_cancelled:
            raise Conflict("That test has begun, or is already cancelled.")
        notice.cancelled = True
        notice.save(update_fields=["cancelled"])
        _tell(notice, by=by, subject="a test is cancelled")


def _tell(notice: TestNotice, *, by: User, subject: str) -> None:
    body = "\n".join(f"{label}: {value}" for label, value in stated(notice, _ITEMS))
    history.record(
        notice.registration,
        by=by,
        action="test notice",
        summary=f"Told the operator: {subject}.\n{body}",
        private=True,
    )
    telling.tell(
        telling.operator_of(MARKET),
        notice.registration,
        cause=f"test-notice:{notice.pk}:{notice.cancelled}",
        subject=subject,
        body=body,
        link=reverse("test-notices"),
    )
