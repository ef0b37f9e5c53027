from collections.abc import Iterator

from django.db.models import QuerySet

from markets.miso.models import MARKET
from participants.models import Organisation, User
from participants.queries import organisations_of
from registrations.findings import Finding, Requirement
from registrations.miso.case import MisoCase
from rulebook.miso.parameters import TESTING
from testing.miso import measuring
from testing.miso.evidence import Evidence
from testing.miso.models import TestNotice


def visible_to(user: User) -> QuerySet[TestNotice]:
    """The operator sees a notice even of a draft, which it can't open."""
    own = organisations_of(user)
    notices = TestNotice.objects.select_related("cpnode", "registration__resource")
    operators = own.filter(roles__contains=[Organisation.Role.OPERATOR], markets__contains=[MARKET])
    if operators.exists():
        return notices
    return notices.filter(registration__organisation__in=own)


def large_test_announced(case: MisoCase) -> Iterator[Finding]:
    """MISO requests the notice and doesn't require it, so its absence is only a warning."""
    threshold, evidence = case.rules.test_notice_threshold_mw, case.part(Evidence)
    tested = {season: case.figures.get((measuring.TESTED, season)) for season in case.seasons}
    large = {
        evidence.test_for(season)
        for season, figure in tested.items()
        if figure and figure.mw > threshold.value
    }
    if not large:
        return
    requirement = Requirement(
        "test_notice", f"MISO was told of a test over {threshold.text}", TESTING, measuring.SECTION
    )
    notices = TestNotice.objects.filter(
        registration__resource=case.registration.resource_id, cancelled=False
    )
    if all(
        test and notices.filter(start__lte=test.end, end__gt=test.start).exists() for test in large
    ):
        yield requirement.passed()
    else:
        yield requirement.warning(
            f"MISO asks for {case.rules.test_notice_business_days.text} of notice of a test over "
            f"{threshold.text}, and none is recorded for this one."
        )
