"""The credit ledger. What is required follows the figures; the operator records the money."""

from datetime import date
from decimal import Decimal

from django.core.exceptions import ValidationError
from django.urls import reverse

from core import calculations
from core.errors import Refused
from core.models import Calculation
from core.templatetags.figures import day
from participants.models import User
from registrations import telling, workflow
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Registration, Revision
from registrations.operations.locking import locked
from rulebook import wording
from testing.miso import deferrals
from testing.miso.models import CreditEntry

Kind = CreditEntry.Kind


def follow(registration: Registration, *, cause: str, release_by: date | None = None) -> None:
    """Bring the requirement into line with the standing revisions. Hold the registration's lock."""
    standing = [
        LMR.case(each) for each in Revision.objects.filter(pk__in=registration.standing_ids)
    ]
    if not all(case.assessed for case in standing):
        return  # no figures isn't no capacity; this is called again when a worker has them
    untested = max(map(deferrals.untested_mw, standing), default=Decimal(0))
    last = deferrals.balance(registration)
    if not (untested or last.required):
        return
    case = _case(registration)
    inputs = {"planning_year": str(case.year), "untested_mw": untested}
    worked = calculations.work_out(
        "miso.credit", inputs, overrides=case.overrides, readings={}, load=lambda _: {}
    )
    required = Decimal(worked.result["credit"])
    if required != last.required:
        worked.pk = calculations.store([worked])[worked.digest]
        _enter(
            case,
            Kind.ADJUSTED if last.pk else Kind.REQUIRED,
            required - last.required,
            note=f"{cause}: {wording.mw(untested)} untested.",
            calculation=worked,
            release_by=release_by,
        )


def record_posting(
    registration: Registration,
    *,
    by: User,
    amount: Decimal,
    received_on: date | None = None,
    reference: str = "",
) -> CreditEntry:
    with locked(registration) as fresh:
        workflow.require_operator(by, fresh)
        _require_within(amount, deferrals.balance(fresh).owed, "is still to be posted")
        case = _case(fresh)
        received_on = received_on or case.today
        if not (first := case.rules.dates["test_window_opens"]) <= received_on <= case.today:
            raise ValidationError({"received_on": f"Choose a day from {day(first)} to today."})
        if received_on > (due := case.deadline("credit_due")):
            raise Refused(f"Credit was due by {day(due)}. Grant an extension to accept it later.")
        return _enter(
            case, Kind.POSTED, amount, note=f"Received on {day(received_on)}. {reference}", by=by
        )


def record_release(
    registration: Registration, *, by: User, amount: Decimal, reference: str = ""
) -> CreditEntry:
    with locked(registration) as fresh:
        workflow.require_operator(by, fresh)
        _require_within(amount, deferrals.balance(fresh).releasable, "can be released")
        return _enter(
            _case(fresh), Kind.RELEASED, -amount, note=f"No longer required. {reference}", by=by
        )


def release_day(case: MisoCase) -> date:
    return case.rules.business_days.shift(case.today, case.rules.credit_release_business_days.value)


def _case(registration: Registration) -> MisoCase:
    assert registration.submitted, "Only a submission needs credit."
    return LMR.case(registration.submitted)


def _require_within(amount: Decimal, most: Decimal, what: str) -> None:
    if not 0 < amount <= most:
        raise ValidationError(
            {
                "amount": f"{wording.dollars(most)} {what}. Enter more than zero, and no more "
                "than that."
            }
        )


def _enter(
    case: MisoCase,
    kind: CreditEntry.Kind,
    amount: Decimal,
    *,
    note: str,
    by: User | None = None,
    calculation: Calculation | None = None,
    release_by: date | None = None,
) -> CreditEntry:
    registration = case.registration
    last, is_money = deferrals.balance(registration), kind in (Kind.POSTED, Kind.RELEASED)
    line = CreditEntry(
        registration=registration,
        kind=kind,
        amount=amount,
        required=last.required + (0 if is_money else amount),
        held=last.held + (amount if is_money else 0),
        note=note.strip(),
        calculation=calculation,
        entered_by=by,
    )
    if line.releasable:
        days = [last.release_due_on, release_by or release_day(case)]
        line.release_due_on = min(filter(None, days))
    line.full_clean()
    line.save()
    telling.tell(
        [
            person
            for person in (*telling.participant(registration), *telling.operator(registration))
            if person != by
        ],
        registration,
        cause=f"credit:{line.pk}",
        subject=f"credit {kind}",
        body=f"{line.note} {wording.dollars(line.required)} is required, and "
        f"{wording.dollars(line.held)} is held.",
        link=reverse("miso-credit", args=[registration.pk]),
    )
    return line
