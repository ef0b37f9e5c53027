"""A deferral, from its notice to its test (BPM-011 §4.2.7.12)."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.urls import reverse

from core import history
from core.errors import Conflict, Refused
from core.templatetags.figures import day
from markets.miso.models import MARKET
from participants.models import User
from participants.queries import Ability, require
from registrations import telling, workflow
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations import assessing
from registrations.operations.drafting import editing, save_valid
from registrations.operations.locking import locked, save_changed
from registrations.stated import stated
from rulebook import wording
from rulebook.errors import RuleError
from testing.miso import deferrals, deferred_figures, validity
from testing.miso.evidence import Evidence, Route
from testing.miso.models import DeferralNotice, DeferredTest, Forfeiture
from testing.miso.operations import credit, tests


def give_notice(registration: Registration, *, by: User, **items: Any) -> DeferralNotice:
    """The operator is told at once, since the notice is due before the registration is."""
    with editing(registration, by=by, version=None, summary="Gave a deferral notice.") as draft:
        case = LMR.case(draft)
        if case.today > (due := case.deadline("deferral_notice_due")):
            raise Refused(
                f"A deferral notice was due by {day(due)}. Only the operator can extend that."
            )
        notice = DeferralNotice(registration=registration, given_by=by, **items)
        notice.full_clean()
        if not notice.operating:
            raise ValidationError(
                {"operating": "Only a resource that is operating by then can defer its test."}
            )
        if not case.today <= notice.test_expected_on <= case.year.period.last_day:
            raise ValidationError(
                {"test_expected_on": f"Choose a day from today to the end of {case.year}."}
            )
        notice.save()
        tests.restate(draft, route=Route.DEFERRAL, notice=notice)
        body = "\n".join(
            f"{label}: {value}" for label, value in stated(notice, DeferralNotice.STATED)
        )
        people = telling.operator_of(MARKET)
        telling.tell(
            people,
            registration,
            cause=f"deferral:{notice.pk}",
            subject="deferral notice",
            body=body,
            link="",
        )
    return notice


def submit_test(
    registration: Registration, *, by: User, all_curtailed: bool = False, **details: Any
) -> DeferredTest:
    """It is measured at once, and the operator then verifies it. `details` are `tests.filled`'s."""
    with _deferred(registration, by=by) as case:
        if not all_curtailed:
            raise ValidationError({"all_curtailed": "Confirm this to submit the test."})
        evidence, fresh = case.part(Evidence), case.registration
        test = tests.filled(
            DeferredTest(revision=case.revision, submitted_by=by), evidence, **details
        )
        if faults := validity.notification_faults(evidence, test):
            raise ValidationError(faults)
        if evidence.is_early(test):
            raise ValidationError(
                "A deferred test can't date from before "
                f"{day(case.rules.testing_rules_start.value)}."
            )
        expected_mw = deferrals.expected_mw(case)
        try:
            deferred_figures.work_out(case, test, expected_mw=expected_mw)
        except RuleError as error:
            raise Refused(str(error)) from error
        test.answer_due_on = credit.release_day(case)
        save_valid(test)
        # What it shows stays out of the history, which the utilities and the regulator read too.
        history.record(fresh, by=by, action="deferred test", summary="Submitted a deferred test.")
        _tell(
            telling.operator(fresh),
            fresh,
            cause=f"deferred-test:{test.pk}",
            subject="a deferred test to verify",
            body=f"It shows {wording.mw(test.demonstrated_mw)} of the {wording.mw(expected_mw)} "
            f"expected. Verify it by {day(test.answer_due_on)}.",
        )
    return test


def decide_test(test: DeferredTest, *, by: User, verified: bool, note: str = "") -> None:
    """Credit is adjusted only for a verified test of everything that was expected."""
    with locked(test.revision.registration) as registration:
        workflow.require_operator(by, registration)
        test.refresh_from_db()
        if test.state != DeferredTest.State.SUBMITTED:
            raise Conflict(f"That test is already {test.state}.")
        if not (verified or note.strip()):
            raise ValidationError({"note": "Give the reason."})
        test.state = DeferredTest.State.VERIFIED if verified else DeferredTest.State.REJECTED
        test.note = note
        test.save(update_fields=["state", "note"])
        summary = f"{test.get_state_display()} the deferred test."
        history.record(registration, by=by, action="deferred test", summary=summary)
        _tell(
            telling.participant(registration),
            registration,
            cause=f"test-decided:{test.pk}",
            subject=f"its deferred test is {test.state}",
            body=f"The test of {day(test.end)} shows {wording.mw(test.demonstrated_mw)}. {note}",
        )
        credit.follow(
            registration, cause="The deferred test was verified", release_by=test.answer_due_on
        )


def forfeit(registration: Registration, *, by: User, forfeited_mw: Decimal) -> Forfeiture:
    """The capacity goes at once, so that it can't be converted while its credit is released."""
    with _deferred(registration, by=by) as case:
        fresh, registered = case.registration, deferrals.registered_mw(case)
        most = registered - round(Decimal(deferrals.use.converted_mw(case)), 6)
        if not 0 < forfeited_mw <= most:
            unconverted = wording.mw(max(most, Decimal(0)))
            message = f"You can forfeit up to the {unconverted} that isn't converted to ZRCs."
            raise ValidationError({"forfeited_mw": message})
        forfeiture = save_valid(
            Forfeiture(
                registration=fresh,
                forfeited_mw=forfeited_mw,
                remaining_mw=registered - forfeited_mw,
                given_by=by,
            )
        )
        history.record(
            fresh,
            by=by,
            action="forfeit",
            summary=f"Forfeited {wording.mw(forfeited_mw)} of its deferred capacity.",
        )
        save_changed(fresh)
        assessing.reassess_now(fresh, case.revision, cause="Deferred capacity was forfeited")
    return forfeiture


@contextmanager
def _deferred(registration: Registration, *, by: User) -> Iterator[MisoCase]:
    """The revision in force, locked, while it still has something untested."""
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration) as fresh:
        if fresh.status != Registration.Status.ACCREDITED or fresh.in_force is None:
            raise Refused("This is for a registration that is accredited, and isn't being amended.")
        fresh.in_force.registration = fresh
        case = LMR.case(fresh.in_force)
        if case.part(Evidence).route != Route.DEFERRAL or not deferrals.untested_mw(case):
            raise Refused("It has no deferred capacity that is still untested.")
        yield case


def _tell(people: list[User], registration: Registration, **notice: str) -> None:
    telling.tell(
        people, registration, link=reverse("miso-credit", args=[registration.pk]), **notice
    )
