"""A real power test, and what the operator must decide about one."""

from collections.abc import Iterator

from registrations.findings import Finding, Requirement, listed
from registrations.miso.case import MisoCase
from rulebook import wording
from rulebook.miso.parameters import DOCUMENTS, QUALIFICATION, TESTING
from testing.miso import questions, validity
from testing.miso.evidence import Evidence, Route
from testing.miso.measuring import SECTION, SHORTFALL


def demonstrated(case: MisoCase) -> Iterator[Finding]:
    evidence = case.part(Evidence)
    text = "It shows its capability by a test, a waiver or a deferral"
    requirement = Requirement("demonstrated", text, f"{QUALIFICATION}(4)", SECTION)
    untested = [season for season in case.seasons if not evidence.test_for(season)]
    if evidence.route == Route.TEST and (untested or not case.seasons):
        which = f" for {listed(untested)}" if evidence.tests else ""
        yield requirement.failed(f"Choose a test{which}, or a waiver or a deferral.")
    else:
        yield requirement.passed(f"{evidence.demonstration}.")


def valid_tests(case: MisoCase) -> Iterator[Finding]:
    evidence = case.part(Evidence)
    if not (tests := evidence.tests):
        return
    named = {test: f"{test}: " if len(tests) > 1 else "" for test in tests}
    yield Requirement(
        "test_window", "The test lies in the testing period", TESTING, SECTION
    ).unless(
        named[test] + fault
        for test in tests
        for fault in validity.window_faults(evidence, test, as_of=case.as_of)
    )
    text = "The notification time is at least as long as the test"
    yield Requirement("test_notification", text, f"{QUALIFICATION}(5)", SECTION).unless(
        named[test] + fault
        for test in tests
        for fault in validity.notification_faults(evidence, test)
    )
    text = "The load that is expected to be curtailed was curtailed in the test"
    yield Requirement("test_verification", text, f"{DOCUMENTS}(2)", SECTION).judged(
        evidence.demonstration.all_curtailed,
        otherwise="Confirm that the test curtailed all the registered equipment.",
    )


def assets_added_later(case: MisoCase) -> Iterator[Finding]:
    evidence = case.part(Evidence)
    if evidence.tests and not case.terms.firm_service and case.asset_count > 1:
        requirement = Requirement(
            "test_assets", "Only the assets that took part in the test count", TESTING, SECTION
        )
        if absent := evidence.absent:
            remedy = (
                "Added households count through an uplift."
                if case.terms.residential
                else "Test them all again, or register it apart."
            )
            yield requirement.warning(
                f"Meter {absent} took no part in the test, and adds nothing. {remedy}"
            )
        else:
            yield requirement.passed()


def firm_service_met(case: MisoCase) -> Iterator[Finding]:
    judged = {season: figure for (key, season), figure in case.figures.items() if key == SHORTFALL}
    requirement = Requirement(
        "firm_service_test", "The test proves the firm service level", TESTING, SECTION
    )
    short = [
        f"In {season} it is short by {wording.mw(figure.mw)}, which comes off the capacity. To "
        f"pass, start at or above {wording.mw(figure.calculation.result['required_start_mw'])} "
        f"and end at or below {wording.mw(case.terms.firm_service_level_mw or 0)}."
        for season, figure in judged.items()
        if figure.mw
    ]
    if judged:
        yield requirement.warning(" ".join(short)) if short else requirement.passed()


def determined(case: MisoCase) -> Iterator[Finding]:
    for question, answer in questions.of(case):
        text = f"The operator decides: {question.title}"
        requirement = Requirement(
            f"determination.{question.subject}", text, question.clause, question.section
        )
        if answer is None and case.revision.submitted_at is None:
            yield requirement.warning(
                f"{question.title}: the figures are provisional until the operator decides."
            )
        elif answer is None:
            yield requirement.failed(
                f"{question.title}: the operator has yet to record a determination."
            )
        elif answer.approved:
            yield requirement.passed(f"Approved: {answer.reason}")
        else:
            say = requirement.warning if question.optional else requirement.failed
            yield say(f"{question.title} was rejected: {answer.reason}")


CHECKS = [demonstrated, valid_tests, assets_added_later, firm_service_met, determined]
