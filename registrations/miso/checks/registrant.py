"""Who registers what, and where."""

from collections.abc import Iterator

from core.templatetags.figures import day
from markets.miso.models import MARKET
from participants.models import Organisation
from participants.queries import with_role
from registrations.findings import Finding, Requirement, listed
from registrations.miso.case import MisoCase
from registrations.miso.sections import LOCATION, PROCEDURES, RESOURCE
from rulebook.miso.parameters import ARC, DOCUMENTS, QUALIFICATION


def market_participant(case: MisoCase) -> Iterator[Finding]:
    yield Requirement(
        "market_participant", "The registrant is a Market Participant", DOCUMENTS, ""
    ).judged(
        Organisation.Role.MARKET_PARTICIPANT in case.organisation.roles,
        otherwise=f"{case.organisation} must first become one, through MISO's Customer "
        "Registration team.",
    )
    if not with_role(Organisation.Role.OPERATOR, market=MARKET).exists():
        requirement = Requirement("operator", "There is an operator to review it", DOCUMENTS, "")
        yield requirement.failed(
            "No organisation is MISO's operator here yet. Ask an administrator to add it."
        )


def seasons(case: MisoCase) -> Iterator[Finding]:
    requirement = Requirement(
        "seasons", "It is registered for a season or more", "BPM-011 §4.2.7.2", RESOURCE
    )
    yield requirement.judged(case.seasons, otherwise="Choose its seasons.")


def not_retired(case: MisoCase) -> Iterator[Finding]:
    requirement = Requirement("not_retired", "It hasn't retired", f"{QUALIFICATION}(7)", RESOURCE)
    last_day, year = case.terms.retires_on, case.year.period
    if last_day and last_day < year.first_day:
        yield requirement.failed(f"It retires on {day(last_day)}, before {year} starts.")
    else:
        cut_short = [
            season for season in case.seasons if last_day and last_day < year.last_day_of(season)
        ]
        yield requirement.judged(
            not cut_short,
            otherwise=f"It retires on {day(last_day)}, so it can't serve the whole of "
            f"{listed(cut_short)}.",
        )


def prior_names(case: MisoCase) -> Iterator[Finding]:
    if case.is_renewal:
        requirement = Requirement(
            "prior_names", "A renewal gives its prior names", DOCUMENTS, RESOURCE
        )
        yield requirement.judged(
            case.terms.prior_names.strip(), otherwise="Give every name that it has had."
        )


def location(case: MisoCase) -> Iterator[Finding]:
    terms = case.terms
    requirement = Requirement(
        "location", "It is within one LBA and one load zone CPNode", f"{QUALIFICATION}(3)", LOCATION
    )
    if terms.lba is None or terms.cpnode is None:
        yield requirement.failed("Choose its LBA and its CPNode.")
    else:
        yield requirement.judged(
            terms.cpnode.lba_id == terms.lba_id,
            otherwise=f"{terms.cpnode} isn't a CPNode of {terms.lba}.",
        )


def utilities(case: MisoCase) -> Iterator[Finding]:
    terms, faults = case.terms, []
    if terms.lse is None:
        faults.append("Choose its LSE.")
    if terms.by_arc and terms.rerra is None:
        faults.append("Choose its retail regulator.")
    if terms.by_arc and terms.lba and terms.lba.organisation is None:
        faults.append(
            f"Nobody is set up to verify for {terms.lba}. Ask the operator to add its organisation."
        )
    text = "It names the LSE and the regulator" if terms.by_arc else "It names the LSE"
    yield Requirement("utilities", text, ARC if terms.by_arc else DOCUMENTS, LOCATION).unless(
        faults
    )


def statements(case: MisoCase) -> Iterator[Finding]:
    text = "The reduction isn't behind-the-meter generation alone"
    yield Requirement("not_generation_alone", text, f"{QUALIFICATION}(1)", PROCEDURES).judged(
        case.terms.not_generation_alone,
        otherwise="Confirm that it doesn't depend solely on generation.",
    )
    text = "The registrant has the exclusive right to it"
    yield Requirement("exclusive_rights", text, f"{QUALIFICATION}(2)", PROCEDURES).judged(
        case.terms.exclusive_rights, otherwise="Confirm your exclusive rights."
    )


CHECKS = [market_participant, seasons, not_retired, prior_names, location, utilities, statements]
