"""A draft as it would be with other terms or another test, worked by the portal's own assessors."""

from decimal import Decimal
from typing import Any, NamedTuple

from django.core.exceptions import ValidationError

from accreditation.miso.finder.candidates import Candidate
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Assessment, Revision
from registrations.workings import Workings
from testing.miso import measuring
from testing.miso.evidence import Evidence, Route
from testing.miso.models import RealPowerTest
from testing.miso.operations import tests


class Terms(NamedTuple):
    hours: Decimal
    level_mw: Decimal | None


def supposing(revision: Revision, terms: Terms) -> MisoCase:
    """Nothing of it is ever saved."""
    case = LMR.case(revision)
    case.terms.notification_hours, case.terms.firm_service_level_mw = terms
    case.part(Evidence).demonstration.route = Route.TEST
    return case


def method_details(case: MisoCase) -> dict[str, Any]:
    """What a residential programme's method needs, as its present test gives it."""
    present = case.revision.miso_tests.first() or RealPowerTest()
    method = case.part(Evidence).baseline_method(RealPowerTest())
    return {name: getattr(present, name) for name in measuring.NEEDED_BY_METHOD.get(method, {})}


def try_test(case: MisoCase, workings: Workings, candidate: Candidate) -> Workings | None:
    """The figures that adopting it would give, or None if it would be refused.

    It shares what `workings` has already worked out.
    """
    evidence = case.part(Evidence)
    try:
        test = tests.filled(
            RealPowerTest(revision=case.revision),
            evidence,
            start=candidate.start,
            end=candidate.end,
            asset_starts=candidate.asset_starts,
            **case.part(method_details),
        )
    except ValidationError:
        return None
    evidence.recorded_tests = [test]
    tried = workings.sibling(case, Assessment(revision=case.revision))
    for season in case.seasons:
        if tried.has_assets(season):
            for assessor in LMR.assessors:
                assessor(case, tried, season)
    return tried
