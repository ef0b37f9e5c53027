"""A draft as it would be with other terms or another test, worked by the portal's own assessors."""

from decimal import Decimal

from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Assessment, Revision
from registrations.workings import Workings
from testing.miso.evidence import Evidence, Route
from testing.miso.models import RealPowerTest


def supposing(revision: Revision, *, hours: Decimal, level_mw: Decimal | None) -> MisoCase:
    """Nothing of it is ever saved."""
    case = LMR.case(revision)
    case.terms.notification_hours, case.terms.firm_service_level_mw = hours, level_mw
    case.part(Evidence).demonstration.route = Route.TEST
    return case


def try_test(case: MisoCase, workings: Workings, test: RealPowerTest) -> Workings:
    """The figures that the test would give, sharing what `workings` has already worked out."""
    case.part(Evidence).recorded_tests = [test]
    tried = workings.sibling(case, Assessment(revision=case.revision))
    for season in case.seasons:
        if tried.has_assets(season):
            for assessor in LMR.assessors:
                assessor(case, tried, season)
    return tried
