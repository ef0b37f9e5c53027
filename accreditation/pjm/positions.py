"""A provider's PRD in one zone: what it has committed on each day, and what it has registered."""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from decimal import Decimal
from functools import cached_property
from itertools import groupby
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from accreditation.pjm.access import is_operator
from accreditation.pjm.models import Award, Transfer
from markets.models import PlanningYear, Zone
from participants.models import Organisation, User
from participants.queries import organisations_of
from registrations.models import Review
from registrations.pjm.models import Plan, Terms
from registrations.pjm.registered import Registered, by_place
from registrations.pjm.timeline import Timeline
from rulebook.periods import DAY, add_months
from rulebook.pjm import calendar
from rulebook.pjm.products import Product
from rulebook.quantities import ZERO


class Level(NamedTuple):
    base_mw: Decimal
    third_mw: Decimal
    registered_mw: Decimal

    @property
    def committed_mw(self) -> Decimal:
        return self.base_mw + self.third_mw

    @property
    def shortfall_mw(self) -> Decimal:
        return max(self.committed_mw - self.registered_mw, ZERO)


class Span(NamedTuple):
    position: "Position"
    first_day: date
    last_day: date
    level: Level


@dataclass(frozen=True)
class Position:
    year: PlanningYear
    provider: Organisation
    zone: Zone

    @cached_property
    def awards(self) -> list[Award]:
        awards = Award.objects.filter(
            delivery_year=self.year, zone=self.zone, provider=self.provider
        )
        return list(awards.select_related("calculation"))

    @cached_property
    def _transfers(self) -> list[Transfer]:
        either = Q(transferor=self.provider) | Q(transferee=self.provider)
        return list(_confirmed(self.year).filter(either, zone=self.zone))

    @cached_property
    def timeline(self) -> Timeline:
        return Timeline.of(self.year, **_prd_of([self.provider.pk]), pjm_terms__zone=self.zone)

    @cached_property
    def _registered(self) -> Registered:
        """From the timeline, so that money's shares and their total are of one moment."""
        return Registered.of(self.timeline)

    def committed_mw(self, day: date, auction: str) -> Decimal:
        awarded = (each.committed_mw or ZERO for each in self.awards if each.auction == auction)
        moved = (
            each.mw if each.transferee_id == self.provider.pk else -each.mw
            for each in self._transfers
            if each.auction == auction and each.effective_on <= day
        )
        return sum(awarded, ZERO) + sum(moved, ZERO)

    def on(self, day: date) -> Level:
        base_mw, third_mw = (self.committed_mw(day, auction) for auction in Plan.Auction)
        return Level(base_mw, third_mw, self._registered.mw(day))

    def spans(self) -> Iterator[Span]:
        """The year, cut wherever anything changes."""
        period = self.year.period
        # The season changes only as a month does.
        months = [add_months(period.first_day, count) for count in range(12)]
        turns = {
            *(next(days) for _, days in groupby(months, key=calendar.season_of)),
            *(each.effective_on for each in self._transfers),
            *self._registered.turning_days(),
        }
        days = sorted(day for day in turns if day in period)
        starts = [(next(group), level) for level, group in groupby(days, key=self.on)]
        ends = [*(day - DAY for day, _ in starts[1:]), period.last_day]
        for (first_day, level), last_day in zip(starts, ends, strict=True):
            yield Span(self, first_day, last_day, level)


def preload(positions: Sequence[Position], year: PlanningYear) -> None:
    """For showing: what the spans of many depend on, in the same few queries as for one."""
    providers = {each.provider.pk for each in positions}
    awards, transfers = defaultdict(list), defaultdict(list)
    awarded = Award.objects.filter(delivery_year=year, provider__in=providers)
    awarded = awarded.select_related("calculation")
    for award in awarded.only("provider", "zone", "auction", "calculation__result"):
        awards[award.provider_id, award.zone_id].append(award)
    for transfer in _confirmed(year):
        for party in {transfer.transferor_id, transfer.transferee_id}:
            transfers[party, transfer.zone_id].append(transfer)
    registered = by_place(year, **_prd_of(providers))
    for each in positions:
        place = (each.provider.pk, each.zone.pk)
        vars(each).update(
            awards=awards[place], _transfers=transfers[place], _registered=registered[place]
        )


def _prd_of(provider_ids: Collection[int]) -> dict[str, Any]:
    return {"registration__organisation__in": provider_ids, "pjm_terms__product": Product.PRD}


def _confirmed(year: PlanningYear) -> QuerySet[Transfer]:
    return Transfer.objects.filter(delivery_year=year, state=Transfer.State.CONFIRMED)


def of_year(year: PlanningYear) -> list[Position]:
    registered = Terms.objects.filter(
        revision__registration__planning_year=year,
        revision__reviews__outcome=Review.Outcome.ACCREDITED,
        product=Product.PRD,
    )
    places = {
        *Award.objects.filter(delivery_year=year).values_list("provider", "zone"),
        *_confirmed(year).values_list("transferee", "zone"),
        *registered.values_list("revision__registration__organisation", "zone"),
    }
    providers = Organisation.objects.in_bulk({provider for provider, _ in places})
    zones = Zone.objects.in_bulk({zone for _, zone in places})
    return [Position(year, providers[provider], zones[zone]) for provider, zone in sorted(places)]


def spans_visible_to(user: User, year: PlanningYear) -> list[Span]:
    sees_all, own = is_operator(user), set(organisations_of(user))
    visible = [each for each in of_year(year) if sees_all or each.provider in own]
    preload(visible, year)
    return [span for position in visible for span in position.spans()]
