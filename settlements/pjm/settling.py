"""A delivery year's tests, events and money, brought into line with all that is known.

It can run at any time and any number of times: only differences are posted.
"""

from typing import Any

from django.db.models import Q

from accreditation.pjm import awards, positions
from core import clock, jobs
from core.models import Job
from markets.models import PlanningYear
from markets.pjm.models import Commitment
from markets.pjm.queries import years
from participants.models import Organisation
from registrations.pjm.timeline import Timeline
from rulebook import periods
from rulebook.pjm.calendar import MARKET_ZONE
from settlements.pjm import daily, distribution
from settlements.pjm.books import Books, lock
from settlements.pjm.events import dispatches, prd
from settlements.pjm.models import Compliance, Hold
from settlements.pjm.testing import charges


def queue(year_id: int, *, provider_id: int | None = None) -> Job:
    """For one provider, or else for all."""
    return jobs.enqueue_once(
        "settlements.pjm.settling.run", year_id=year_id, provider_id=provider_id
    )


def run(job: Job, *, year_id: int, provider_id: int | None) -> None:
    if year := years().filter(pk=year_id).first():
        settle(year, provider_id=provider_id)


def accrue() -> None:
    """Last year's too, since its data can still fall due."""
    this_year = periods.PlanningYear.containing(clock.today(MARKET_ZONE)).start_year
    for year in years().filter(start_year__in=[this_year - 1, this_year]):
        settle(year)


def settle(year: PlanningYear, *, provider_id: int | None = None) -> None:
    lock(year)
    awards.resolve(year)
    books, held = Books(year), positions.of_year(year)
    providers = Organisation.objects.filter(
        Q(pk__in=year.registrations.exclude(submitted=None).values("organisation"))
        | Q(pk__in=Commitment.objects.filter(delivery_year=year).values("provider"))
        | Q(pk__in=Compliance.objects.filter(delivery_year=year).values("provider"))
        | Q(pk__in=[position.provider.pk for position in held])
    )
    for provider in providers.filter(pk=provider_id) if provider_id else providers:
        for position in (each for each in held if each.provider == provider):
            daily.settle(books, position)
            prd.settle(books, position)
        _settle_tests(books, provider)
        _record_holds(books, provider)
    distribution.settle(books)
    _record_holds(books, None)


def _settle_tests(books: Books, provider: Organisation) -> None:
    timeline = Timeline.of(books.year, registration__organisation=provider)
    dispatches.follow(books, timeline)
    own: dict[str, Any] = {"delivery_year": books.year, "provider": provider}
    places = {
        *((case.terms.zone_id, case.terms.product) for case in timeline.cases),
        *Commitment.objects.filter(**own).values_list("zone", "product"),
        *Compliance.objects.filter(**own).values_list("zone", "product"),
    }
    for zone_id, product in sorted(places):
        compliance, _ = Compliance.objects.get_or_create(**own, zone_id=zone_id, product=product)
        charges.settle(books, compliance, timeline.only(zone_id=zone_id, product=product))


def _record_holds(books: Books, provider: Organisation | None) -> None:
    own = {"delivery_year": books.year, "provider": provider}
    Hold.objects.filter(**own).delete()
    Hold.objects.bulk_create(Hold(**own, text=text) for text in dict.fromkeys(books.holds))
    books.holds.clear()
