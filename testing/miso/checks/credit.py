"""The deferral notice, and the credit that stands in for a test."""

from collections.abc import Iterator

from core.templatetags.figures import day
from registrations.findings import Finding, Requirement
from registrations.miso.case import MisoCase
from rulebook import wording
from rulebook.miso.credit import credit
from rulebook.miso.parameters import DEFERRAL, WAIVERS
from testing.miso import deferrals
from testing.miso.evidence import Evidence, Route
from testing.miso.measuring import SECTION
from testing.miso.models import Demonstration


def deferral_notice(case: MisoCase) -> Iterator[Finding]:
    said = case.part(Evidence).demonstration
    if said.route != Route.DEFERRAL:
        return
    requirement = Requirement(
        "deferral_notice", "An officer gave notice of the deferral in time", DEFERRAL, SECTION
    )
    due = case.deadline("deferral_notice_due")
    tests_due = [case.deadline(f"deferred_test_due_{season}") for season in case.seasons]
    if said.notice is None:
        yield requirement.failed(
            f"Give the notice by {day(due)}."
            if case.today <= due
            else f"The notice was due by {day(due)}."
        )
    elif said.notice.lba_id != case.terms.lba_id:
        yield requirement.warning(
            f"The notice names {said.notice.lba}, which isn't the registration's LBA."
        )
    elif tests_due and said.notice.test_expected_on > tests_due[0]:
        yield requirement.warning(
            f"Its first season needs the test by {day(tests_due[0])}, before the notice expects it."
        )
    else:
        yield requirement.passed(f"Given on {day(said.notice.given_at)}.")


def credit_posted(case: MisoCase) -> Iterator[Finding]:
    route = case.part(Evidence).route
    if route not in Demonstration.ON_CREDIT:
        return
    clause = DEFERRAL if route == Route.DEFERRAL else f"{WAIVERS}(2)"
    requirement = Requirement("credit", "Credit is posted for what isn't tested", clause, SECTION)
    needed = credit(untested_mw=deferrals.untested_mw(case), rules=case.rules).result.credit
    owed, due = needed - deferrals.balance(case.registration).held, case.deadline("credit_due")
    if not case.assessed:
        yield requirement.pending()
    elif owed <= 0:
        yield requirement.passed()
    elif case.today > due:
        yield requirement.failed(
            f"Credit of {wording.dollars(owed)} was due by {day(due)}, and isn't recorded "
            "as posted."
        )
    else:
        # It can be submitted without, since the operator records credit only for a submission.
        say = requirement.failed if case.revision.submitted_at else requirement.warning
        yield say(
            f"Credit of {wording.dollars(owed)} must be posted by {day(due)}, before it can be "
            "accredited."
        )


CHECKS = [deferral_notice, credit_posted]
