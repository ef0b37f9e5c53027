"""Tests and events are public within PJM once announced. Results are their provider's."""

from django.db.models import Q, QuerySet

from accreditation.pjm.access import is_operator, theirs
from markets.pjm.models import MARKET
from participants.models import User
from participants.queries import organisations_of
from settlements.pjm.models import Compliance, Event, Performance, Result, Test

_OWNER = "registration__organisation"


def _in_pjm(user: User) -> bool:
    return organisations_of(user).filter(markets__contains=[MARKET]).exists()


def tests_visible_to(user: User) -> QuerySet[Test]:
    tests = Test.objects.select_related("zone", "delivery_year", "provider")
    if is_operator(user):
        return tests
    announced = (
        Q(by_operator=False) | Q(window_noticed_at__isnull=False) | Q(date_noticed_at__isnull=False)
    )
    for_them = Q(provider=None) | theirs(user, "provider")
    return tests.filter(announced, for_them) if _in_pjm(user) else tests.none()


def events_visible_to(user: User) -> QuerySet[Event]:
    events = Event.objects.select_related("zone")
    return events if _in_pjm(user) else events.none()


def compliances_visible_to(user: User) -> QuerySet[Compliance]:
    compliances = Compliance.objects.filter(theirs(user, "provider"))
    return compliances.select_related("zone", "delivery_year", "provider", "charge")


def results_visible_to(user: User) -> QuerySet[Result]:
    results = Result.objects.filter(theirs(user, _OWNER))
    return results.select_related(
        "test", "revision", "calculation", "registration__resource", _OWNER
    )


def performances_visible_to(user: User) -> QuerySet[Performance]:
    performances = Performance.objects.filter(theirs(user, _OWNER))
    return performances.select_related(
        "event", "revision", "calculation", "registration__resource", _OWNER
    )
