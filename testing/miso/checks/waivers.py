"""The three waivers of BPM-011 §4.2.7.11. Their evidence is checked with the other documents."""

from collections.abc import Iterator
from decimal import Decimal

from core.templatetags.figures import day
from registrations import changes
from registrations.findings import Finding, Requirement, listed
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from rulebook import wording
from rulebook.miso.parameters import DOCUMENTS, WAIVERS
from rulebook.quantities import excess
from testing.miso import track_record
from testing.miso.evidence import Evidence, Route
from testing.miso.measuring import SECTION
from testing.miso.models import Demonstration
from testing.miso.track_record import Kind


def documented_reduction(case: MisoCase) -> Iterator[Finding]:
    evidence = case.part(Evidence)
    if evidence.route not in Demonstration.WAIVERS or case.terms.firm_service:
        return
    requirement = Requirement(
        "documented_mw", "The waived reduction is documented", f"{DOCUMENTS}(5)", SECTION
    )
    renewed = case.registration.renews
    before = renewed.assessment.capacity_mw if renewed and renewed.assessment else None
    if evidence.documented_mw is None:
        yield requirement.failed("Give the documented reduction.")
    elif evidence.route == Route.PERFORMANCE_WAIVER and before is not None:
        yield requirement.judged(
            not excess(float(evidence.documented_mw), over=before),
            otherwise=f"Without a test it can't be more than the {wording.mw(before)} "
            "registered before.",
        )
    else:
        yield requirement.passed()


def credit_waiver(case: MisoCase) -> Iterator[Finding]:
    if case.part(Evidence).route == Route.CREDIT_WAIVER:
        yield Requirement(
            "credit_waiver", "Credit can stand in for a test this year", f"{WAIVERS}(2)", SECTION
        ).judged(
            case.rules.credit_waiver_available.value,
            otherwise=f"This waiver doesn't exist for {case.year}.",
            so=f"A shortfall in an event pays {case.rules.untested_penalty_factor.value} times "
            "the LMP.",
        )


def performance_waiver(case: MisoCase) -> Iterator[Finding]:
    said = case.part(Evidence).demonstration
    if said.route != Route.PERFORMANCE_WAIVER:
        return
    record = track_record.of(case)
    days = {kind: [day(each.day) for each in record if each.kind == kind] for kind in Kind}
    first, last = map(day, track_record.period_of(case))

    yield _third("instructed", "It has been issued a Scheduling Instruction").judged(
        days[Kind.MET] or days[Kind.FAILED],
        otherwise=f"None is recorded or declared from {first} to {last}.",
    )
    yield _third("performed", "It fully met every Scheduling Instruction").judged(
        not days[Kind.FAILED], otherwise=f"It fell short on {listed(days[Kind.FAILED])}."
    )
    available = _third("available", "It fully met its availability requirements")
    if days[Kind.UNAVAILABLE]:
        yield available.failed(f"It missed them on {listed(days[Kind.UNAVAILABLE])}.")
    else:
        yield available.judged(
            said.availability_met, otherwise="Confirm that it met its availability requirements."
        )
    yield from _same_components(case, said)


def _same_components(case: MisoCase, said: Demonstration) -> Iterator[Finding]:
    renewed = case.registration.renews
    since = changes.of_assets(case.revision, since=renewed) if renewed else None
    unchanged = _third("components", "No component is new")
    if not case.is_renewal:
        yield unchanged.failed(
            "This waiver is for a resource that was registered before. Give its prior names."
        )
    elif since and since.added.exists():
        yield unchanged.failed(f"It has added {listed(since.added)}, so it must test.")
    else:
        yield unchanged.judged(
            said.no_new_components, otherwise="Confirm that no component has been added."
        )

    same = _third("operation", "It operates as it did before")
    if not said.operates_as_before:
        yield same.failed("Confirm that it operates in substantially the same way.")
    elif renewed and (before := _lowered_from(case, LMR.case(renewed))):
        yield same.failed(
            f"Its firm service level was {wording.mw(before)}. A lower one must be tested."
        )
    elif since and (moved := [*since.changed, *since.removed]):
        yield same.warning(
            f"Changed or removed since last year: {listed(moved)}. The operator judges whether "
            "that is significant."
        )
    else:
        yield same.passed()


def _lowered_from(case: MisoCase, renewed: MisoCase) -> Decimal | None:
    """Last year's firm service level, if this year's is lower for the same assets."""
    now, before = case.terms.firm_service_level_mw, renewed.terms.firm_service_level_mw
    if now is None or before is None or case.asset_count < renewed.asset_count:
        return None
    return before if case.terms.firm_service and now < before else None


def _third(key: str, text: str) -> Requirement:
    return Requirement(f"waiver_{key}", text, f"{WAIVERS}(3)", SECTION)


CHECKS = [documented_reduction, credit_waiver, performance_waiver]
