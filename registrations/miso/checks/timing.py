"""When a registration can be submitted (BPM-011 §4.2.7.2, §4.2.7.3 and §4.2.7.6)."""

from collections.abc import Iterator

from core.templatetags.figures import day
from registrations.findings import Finding, Requirement
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from rulebook.miso.parameters import AMENDMENTS, DOCUMENTS


def in_time(case: MisoCase) -> Iterator[Finding]:
    clause = AMENDMENTS if case.revision.is_amendment else DOCUMENTS
    requirement = Requirement("deadline", "It is submitted while registration is open", clause, "")
    opens, due = case.rules.dates["registration_opens"], LMR.due_on(case)
    if case.revision.submitted_at:
        yield requirement.passed(f"It counts from {day(case.dated_on)}.")
    elif case.today < opens:
        yield requirement.failed(f"Registration for {case.year} opens on {day(opens)}.")
    else:
        yield requirement.judged(
            case.today <= due,
            otherwise=f"The last day to submit it was {day(due)}. Only the operator can "
            "extend that.",
            so=f"The last day is {day(due)}.",
        )


def in_time_for_a_frap(case: MisoCase) -> Iterator[Finding]:
    text = "It is in time for a Fixed Resource Adequacy Plan (FRAP) or an RBDC Opt Out"
    requirement = Requirement("frap", text, DOCUMENTS, "")
    if case.original_dated_on > (due := case.rules.dates["frap_registrations_due"]):
        yield requirement.warning(
            f"It counts from after {day(due)}, so its use in a FRAP or an RBDC Opt Out isn't "
            "guaranteed."
        )
    else:
        yield requirement.passed()


CHECKS = [in_time, in_time_for_a_frap]
