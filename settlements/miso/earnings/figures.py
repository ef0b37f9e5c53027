from collections import defaultdict
from decimal import Decimal

from django.db.models import Max, Q, QuerySet

from accreditation.miso.models import ClearedCapacity, Price
from core import calculations
from core.errors import Refused
from core.models import Calculation
from markets.miso.queries import overrides_for
from participants.models import User
from participants.queries import organisations_of
from rulebook.periods import Season
from settlements.miso.models import CallHour, Claim


def claims_visible_to(user: User) -> QuerySet[Claim]:
    own = organisations_of(user)
    return Claim.objects.filter(Q(organisation__in=own) | Q(regulator__in=own)).select_related(
        "organisation", "planning_year", "zone"
    )


def work_out(claim: Claim) -> Calculation:
    """As things stand today. It isn't stored until a workpaper is made of it."""
    year = claim.planning_year
    prices = dict(
        Price.objects.filter(planning_year=year, zone=claim.zone).values_list(
            "season", "per_mw_day"
        )
    )
    supported = set(claim.evidence.values_list("season", flat=True))
    results = ClearedCapacity.objects.filter(
        registration__planning_year=year,
        registration__organisation=claim.organisation,
        registration__in_force__miso_terms__lba__zone=claim.zone,
        cleared_mw__gt=0,
    )
    cleared, failed = defaultdict[str, Decimal](Decimal), defaultdict[str, Decimal](Decimal)
    for result in results:
        cleared[result.season] += result.cleared_mw
        failed[result.season] += _non_performance_mw(result)
    if missing := [season for season in Season if cleared[season] and season not in prices]:
        raise Refused(
            f"There is no auction price for {claim.zone} in {', '.join(missing)} of {year}."
        )
    if not prices:
        raise Refused(f"There are no auction prices for {claim.zone} in {year} yet.")
    seasons = {
        season: {
            "price": prices[season],
            "cleared_mw": cleared[season],
            "supported": season in supported,
            "non_performance_mw": failed[season],
        }
        for season in Season
        if season in prices
    }
    inputs = {
        "planning_year": str(year),
        "share": str(claim.share_percent / 100),
        "seasons": seasons,
    }
    return calculations.work_out("miso.earnings_opportunity", inputs, overrides=overrides_for(year))


def _non_performance_mw(result: ClearedCapacity) -> Decimal:
    """Its worst penalised hour of the season, or all of it if it was disqualified throughout."""
    registration, season = result.registration, Season(result.season)
    cleared_mw: Decimal = result.cleared_mw
    year = registration.planning_year.period
    first, last = year.first_day_of(season), year.last_day_of(season)
    if registration.resource.miso_disqualifications.filter(
        first_day__lte=first, last_day__gte=last
    ).exists():
        return cleared_mw
    hours = CallHour.objects.filter(
        call__revision__registration=registration, call__event__day__range=(first, last)
    ).exclude(call__penalty=None)
    worst: float = hours.aggregate(mw=Max("shortfall_mw", default=0))["mw"]
    return min(round(Decimal(worst), 6), cleared_mw)
