from collections.abc import Iterator

from django.urls import reverse

from accreditation.pjm.models import Award, Transfer
from accreditation.pjm.positions import Position, preload
from core import clock
from markets.models import Zone
from markets.pjm.models import MARKET
from markets.pjm.queries import rules_for
from markets.queries import years_by_id
from participants.models import Organisation
from registrations import deadlines
from registrations.deadlines import Deadline
from rulebook import wording
from rulebook.periods import DAY
from rulebook.pjm.calendar import MARKET_ZONE


@deadlines.source
def _prd(organisation: Organisation) -> Iterator[Deadline]:
    if MARKET not in organisation.markets:
        return
    today = clock.today(MARKET_ZONE)
    received = Transfer.objects.filter(transferee=organisation).select_related(
        "delivery_year", "zone", "transferor"
    )
    for transfer in received.filter(state=Transfer.State.PROPOSED, effective_on__gt=today):
        yield Deadline(
            key=f"prd-transfer:{transfer.pk}",
            title=f"Confirm or decline {transfer}, from {transfer.transferor}",
            day=transfer.effective_on - DAY,
            link=f"{reverse('pjm-transfers')}?year={transfer.delivery_year_id}",
        )
    places = ("delivery_year", "zone")
    held = {
        *Award.objects.filter(provider=organisation).order_by().values_list(*places).distinct(),
        *received.filter(state=Transfer.State.CONFIRMED).values_list(*places),
    }
    years = years_by_id()
    for year in {years[pk] for pk, _ in held}:
        if (year.period - 1).first_day <= today < year.period.last_day:
            zones = Zone.objects.filter(pk__in=[zone for pk, zone in held if pk == year.pk])
            own = [Position(year, organisation, zone) for zone in zones]
            preload(own, year)
            for position in own:
                yield from _shortfall(position)


def _shortfall(position: Position) -> Iterator[Deadline]:
    """The next one. What is submitted on one day counts from the next at the soonest."""
    today, year = clock.today(MARKET_ZONE), position.year
    short = (each for each in position.spans() if each.level.shortfall_mw and each.last_day > today)
    if span := next(short, None):
        from_the_start = span.first_day == year.period.first_day
        yield Deadline(
            key=f"prd-short:{year.pk}:{position.zone.pk}:{position.provider.pk}",
            title=f"Register {wording.mw(span.level.shortfall_mw)} more PRD in {position.zone} "
            f"for {year}",
            day=rules_for(year).dates["registrations_due"]
            if from_the_start
            else span.first_day - DAY,
            link=f"{reverse('pjm-positions')}?year={year.pk}",
        )
