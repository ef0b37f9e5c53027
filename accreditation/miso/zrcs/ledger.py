"""The one way that a balance changes, and what the balances say. Hold the registration's lock."""

from collections import defaultdict
from collections.abc import Mapping
from decimal import Decimal

from django.db.models import F, Q, QuerySet, Sum

from accreditation.miso.models import Auction, Holding, Use, ZrcEntry
from core.errors import Refused
from core.models import Calculation
from markets.models import PlanningYear
from participants.models import User
from registrations.miso.case import MisoCase
from registrations.models import Registration
from rulebook import wording


def enter(
    holding: Holding,
    kind: str,
    mw: Decimal,
    *,
    note: str,
    by: User | None,
    calculation: Calculation | None = None,
) -> ZrcEntry:
    holding.refresh_from_db()
    source, target = ZrcEntry.MOVES[kind]
    if source and mw > (held := getattr(holding, source)):
        raise Refused(f"Only {wording.mw(held)} of {holding} is {source.removesuffix('_mw')}.")
    changes = {name: F(name) + change for name, change in [(source, -mw), (target, mw)] if name}
    # In SQL, so that the table's constraint holds even against a caller that took no lock.
    Holding.objects.filter(pk=holding.pk).update(**changes)
    holding.refresh_from_db()
    return holding.entries.create(
        kind=kind, mw=mw, note=note, entered_by=by, calculation=calculation
    )


def converted_mw(registration: Registration) -> defaultdict[str, Decimal]:
    """By season, whoever holds them now."""
    totals = (
        registration.miso_holdings.order_by()
        .values_list("season")
        .annotate(mw=Sum(F("free_mw") + F("reserved_mw") + F("used_mw")))
    )
    return defaultdict(Decimal, totals)


def most_converted_mw(case: MisoCase) -> float:
    return float(max(converted_mw(case.registration).values(), default=0))


def _committed(*registration_ids: int) -> QuerySet[Use]:
    """Plans, and offers that cleared or still may."""
    uses = Use.objects.filter(holding__registration__in=registration_ids, withdrawn=False)
    return uses.filter(Q(cleared_mw=None) | Q(cleared_mw__gt=0))


def seasons_used(years: Mapping[int, PlanningYear]) -> dict[int, set[str]]:
    """Of the registrations whose auction's results are in. Until then, any season might be."""
    auctions = Auction.objects.filter(planning_year__in=set(years.values()))
    cleared = set(auctions.values_list("planning_year", flat=True))
    used: dict[int, set[str]] = {pk: set() for pk, year in years.items() if year.pk in cleared}
    for pk, season in _committed(*used).values_list("holding__registration", "holding__season"):
        used[pk].add(season)
    return used


def in_use(registration: Registration) -> list[str]:
    """Why it can't be withdrawn."""
    holdings = registration.miso_holdings.all()
    with_others = holdings.exclude(organisation=registration.organisation).filter(
        Q(free_mw__gt=0) | Q(reserved_mw__gt=0)
    )
    reasons = {
        "Its ZRCs are in a plan or the auction, or have cleared.": _committed(registration.pk),
        "A transfer of its ZRCs is under way.": holdings.filter(reserved_mw__gt=0),
        "Another participant holds some of its ZRCs.": with_others,
    }
    return [reason for reason, rows in reasons.items() if rows.exists()]
