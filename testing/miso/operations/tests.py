"""How a draft shows its capability: its route, its statements and its tests."""

from collections.abc import Collection, Mapping
from datetime import datetime
from typing import Any, TypeVar

from django.core.exceptions import ValidationError

from core.errors import Conflict, Refused
from core.templatetags.figures import moment
from participants.models import User
from registrations.findings import listed
from registrations.miso.programme import LMR
from registrations.models import Registration, Review, Revision
from registrations.operations.drafting import editing, save_valid, with_values
from testing.miso import validity
from testing.miso.evidence import Evidence, Route
from testing.miso.models import Demonstration, RealPowerTest, TestRecord

T = TypeVar("T", bound=TestRecord)


def demonstrate(
    registration: Registration, *, by: User, version: int | None = None, **fields: Any
) -> Demonstration:
    """Set some fields of `Demonstration`. The rest stay."""
    summary = "Edited how it shows its capability."
    with editing(registration, by=by, version=version, summary=summary) as draft:
        return restate(draft, **fields)


def restate(draft: Revision, **fields: Any) -> Demonstration:
    """Call it within `editing`."""
    return save_valid(with_values(Evidence(LMR.case(draft)).demonstration, fields))


def record(
    registration: Registration,
    *,
    by: User,
    version: int | None = None,
    season: str = "",
    all_curtailed: bool | None = None,
    **details: Any,
) -> RealPowerTest:
    """The test for a season, or the annual one, in place of any before. See `filled`."""
    summary = (
        f"Chose the test that ends {moment(details['end'])}{f' for {season}' if season else ''}."
    )
    with editing(registration, by=by, version=version, summary=summary) as draft:
        statement = {} if all_curtailed is None else {"all_curtailed": all_curtailed}
        restate(draft, route=Route.TEST, **statement)
        draft.miso_tests.filter(season=season).delete()
        evidence = Evidence(LMR.case(draft))
        return save_valid(filled(RealPowerTest(revision=draft, season=season), evidence, **details))


def remove(test: RealPowerTest, *, by: User) -> None:
    with editing(
        test.revision.registration, by=by, version=None, summary=f"Removed the {str(test).lower()}."
    ) as draft:
        removed, _ = draft.miso_tests.filter(pk=test.pk).delete()
        if not removed:
            raise Conflict("That test is no longer in the draft.")


def filled(
    test: T,
    evidence: Evidence,
    *,
    asset_starts: Mapping[str, datetime] | None = None,
    asset_ends: Mapping[str, datetime] | None = None,
    left_out: Collection[str] = (),
    **fields: Any,
) -> T:
    """A test that lies in its window. `left_out` are the meters that took no part."""
    case, starts, ends = evidence.case, asset_starts or {}, asset_ends or {}
    if not evidence.meters:
        raise Refused("Add the assets first: a test is read from their meters.")
    if unknown := sorted({*starts, *ends, *left_out} - set(evidence.meters)):
        raise ValidationError(f"No asset has the meter {listed(unknown)}.")
    with_values(test, fields)
    test.asset_starts = {meter: at.isoformat() for meter, at in starts.items() if at != test.start}
    test.asset_ends = {meter: at.isoformat() for meter, at in ends.items() if at != test.end}
    if test.asset_ends and not case.terms.firm_service:
        raise ValidationError(
            "The assets of a targeted reduction must all reach it by the same end."
        )
    if left_out and case.terms.firm_service:
        raise ValidationError(
            "A firm service level is that of all the assets, so each must be tested."
        )
    test.took_part = sorted(set(evidence.meters) - set(left_out) - _joined_since(evidence, test))
    if faults := validity.window_faults(evidence, test, as_of=case.now):
        raise ValidationError(faults)
    return test


def _joined_since(evidence: Evidence, test: TestRecord) -> set[str]:
    """Once a test has been accredited, no asset can be added to it (BPM-011 §4.2.7.10)."""
    case = evidence.case
    accredited = RealPowerTest.objects.filter(
        revision__registration__resource=case.registration.resource_id,
        revision__reviews__outcome=Review.Outcome.ACCREDITED,
        start__lte=test.end,
        end__gte=test.start,
    ).first()
    if accredited is None or case.terms.residential:
        return set()
    return set(evidence.meters) - set(accredited.took_part)
