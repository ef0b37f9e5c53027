"""What the resource undertakes to do, and how."""

from collections.abc import Iterator

from registrations.findings import Finding, Requirement, listed
from registrations.miso.case import MisoCase
from registrations.miso.models import Terms
from registrations.miso.sections import CAPABILITY, CAPACITY, PROCEDURES
from rulebook import wording
from rulebook.miso.parameters import DOCUMENTS, QUALIFICATION


def baseline(case: MisoCase) -> Iterator[Finding]:
    terms = case.terms
    requirement = Requirement(
        "method", "It has one measurement and verification method", "BPM-011 §4.2.7.9", CAPABILITY
    )
    if not terms.baseline:
        yield requirement.failed("Choose its baseline type.")
    elif terms.firm_service:
        yield requirement.judged(
            terms.firm_service_level_mw is not None, otherwise="Give the firm service level."
        )
    else:
        yield requirement.judged(
            terms.method not in ("", Terms.Method.FIRM_SERVICE_LEVEL),
            otherwise="Choose how its reduction is measured.",
        )


def notification_time(case: MisoCase) -> Iterator[Finding]:
    longest, hours = case.rules.maximum_notification_hours, case.terms.notification_hours
    requirement = Requirement(
        "notification",
        f"It needs no more than {longest.text} of notice",
        f"{QUALIFICATION}(5)",
        CAPABILITY,
    )
    if hours is None:
        yield requirement.failed("Give its notification time.")
    else:
        yield requirement.judged(
            hours <= longest.value,
            otherwise=f"Its notification time is {wording.count(float(hours), 'hour')}, over the "
            f"{longest.text} allowed.",
        )


def duration(case: MisoCase) -> Iterator[Finding]:
    shortest, hours = case.rules.minimum_duration_hours, case.terms.duration_hours
    requirement = Requirement(
        "duration",
        f"It sustains its reduction for {shortest.text}",
        f"{QUALIFICATION}(5)",
        CAPABILITY,
    )
    if hours is None:
        yield requirement.failed("Give its duration.")
    else:
        yield requirement.judged(
            hours >= shortest.value,
            otherwise=f"Its duration is {wording.count(float(hours), 'hour')}, under the "
            f"{shortest.text} required.",
        )


def interruptions(case: MisoCase) -> Iterator[Finding]:
    fewest = {season: case.rules.minimum_interruptions(season).value for season in case.seasons}
    short = [
        f"{count} times in {season}"
        for season, count in fewest.items()
        if (case.season_terms[season].interruptions or 0) < count
    ]
    requirement = Requirement(
        "interruptions", "It can be interrupted often enough", f"{QUALIFICATION}(6)", CAPABILITY
    )
    if case.seasons:
        yield requirement.judged(
            not short, otherwise=f"It must be interruptible at least {listed(short)}."
        )


def rotation(case: MisoCase) -> Iterator[Finding]:
    if case.terms.rotates:
        requirement = Requirement(
            "rotation", "Only a residential programme rotates", f"{QUALIFICATION}(5)", CAPABILITY
        )
        yield requirement.judged(
            case.terms.residential,
            otherwise="Each non-residential asset must sustain its own reduction.",
        )


def operating_procedures(case: MisoCase) -> Iterator[Finding]:
    terms = case.terms
    needed, notice = terms.curtailment_hours, terms.notification_hours
    parts = {
        "Say how you reach the customer.": terms.communication,
        "Say how the customer curtails.": terms.curtailment,
        "Give the time needed to curtail.": needed is not None,
        "Curtailing takes longer than the notification time.": needed is None
        or notice is None
        or needed <= notice,
        "Confirm that the customer can sustain it for "
        f"{case.rules.minimum_duration_hours.text}.": terms.sustains,
    }
    requirement = Requirement(
        "procedures",
        "The operating procedures have their four parts",
        f"{DOCUMENTS}(1)",
        PROCEDURES,
    )
    yield requirement.unless(fault for fault, given in parts.items() if not given)


def stated_contribution(case: MisoCase) -> Iterator[Finding]:
    if case.terms.firm_service and not case.terms.by_arc:
        missing = [season for season in case.seasons if season not in case.stated_contributions]
        text = "It gives its contribution to the LSE's peak forecast"
        yield Requirement("stated_contribution", text, f"{DOCUMENTS}(5)", CAPACITY).judged(
            not missing, otherwise=f"Give the LSE's figure for {listed(missing)}."
        )


CHECKS = [
    baseline,
    notification_time,
    duration,
    interruptions,
    rotation,
    operating_procedures,
    stated_contribution,
]
