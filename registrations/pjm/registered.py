"""The MW that providers have registered on each day."""

from collections import defaultdict
from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from typing import Any

from django.db.models import OuterRef, Subquery

from markets.models import PlanningYear
from registrations.models import Figure
from registrations.pjm.case import earliest_day
from registrations.pjm.timeline import Tenure, Timeline, accredited, in_effect, tenure_of
from rulebook.periods import DAY, Season
from rulebook.pjm import calendar
from rulebook.quantities import ZERO, exact

_SEASONS = (Season.SUMMER, Season.WINTER)


@dataclass(frozen=True)
class Registered:
    # Each accredited revision's values, oldest first.
    values: list[tuple[Tenure, dict[Season, Decimal]]] = field(default_factory=list)

    @classmethod
    def of(cls, timeline: Timeline) -> "Registered":
        return cls(
            [
                (tenure_of(case), {season: case.value_mw(season) for season in _SEASONS})
                for case in timeline.cases
            ]
        )

    def turning_days(self) -> set[date]:
        """Those on which a revision takes effect or a registration stops counting."""
        tenures = [tenure for tenure, _ in self.values]
        ends = (each.ended_on + DAY for each in tenures if each.ended_on)
        return {*(each.effective_on for each in tenures), *ends}

    def mw(self, day: date) -> Decimal:
        season = calendar.season_of(day)
        return sum((each[season] for each in in_effect(day, self.values)), ZERO)


def by_place(year: PlanningYear, **which: Any) -> defaultdict[tuple[int, int], Registered]:
    """By the ids of the provider and the zone, without a case for each. `which` narrows them."""
    capacities = Figure.objects.filter(assessment=OuterRef("assessment"), key=Figure.CAPACITY)
    rows = accredited(year, **which).values_list(
        "registration__organisation",
        "pjm_terms__zone",
        "registration",
        "pjm_terms__effective_on",
        "submitted_at",
        "registration__ended_on",
        *(Subquery(capacities.filter(season=each).order_by().values("mw")) for each in _SEASONS),
    )
    found, period = defaultdict[tuple[int, int], Registered](Registered), year.period
    for provider, zone, pk, stated_day, submitted_at, ended_on, *mw in rows:
        effective_on = stated_day or earliest_day(period, submitted_at=submitted_at)
        values = {season: exact(each or 0) for season, each in zip(_SEASONS, mw, strict=True)}
        found[provider, zone].values.append((Tenure(pk, effective_on, ended_on), values))
    return found
