"""Qualification Determination Notifications, for existing resources and for new ones."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from accreditation.isone import acting, capacity, standing
from accreditation.isone.models import Filing, Qualification
from accreditation.isone.qualifying import windows
from accreditation.queries import require_operator
from core import calculations
from core.errors import Refused
from core.models import Calculation
from core.templatetags.figures import day
from markets.isone import queries
from markets.isone.models import MARKET
from markets.models import PlanningYear
from participants.models import User
from registrations.isone import dossier as dossiers
from registrations.isone.dossier import Dossier
from registrations.models import Figure, Registration, Resource
from registrations.operations.locking import lock_claims
from rulebook import wording
from rulebook.isone import calendar

# A page names only the first few.
AT_A_TIME = 100


def untold(year: PlanningYear) -> QuerySet[Resource]:
    """Those that haven't had a year's notice. Not all are owed one."""
    told = Qualification.objects.filter(planning_year=year, current=True).values("resource")
    begun = Registration.objects.filter(planning_year__start_year__lte=year.start_year)
    return (
        dossiers.resources()
        .exclude(pk__in=told)
        .filter(standing.may_be_existing(on=queries.today()), pk__in=begun.values("resource"))
    )


def awaiting(year: PlanningYear) -> Iterator[Dossier]:
    """The existing resources that can be offered for a year, and haven't had its notice."""
    ids = list(untold(year).values_list("pk", flat=True))
    for first in range(0, len(ids), AT_A_TIME):
        batch = dossiers.resources().filter(pk__in=ids[first : first + AT_A_TIME])
        found = list(map(Dossier, batch.prefetch_related(*standing.OF_A_RESOURCE)))
        Dossier.preload(found, year.period)
        left = standing.departures(each.resource.pk for each in found)
        yield from (each for each in found if _is_owed(each, year, left.get(each.resource.pk)))


def _is_owed(dossier: Dossier, year: PlanningYear, left: Filing | None) -> bool:
    if not dossier.registrations or dossier.registrations[0].planning_year.period > year.period:
        return False
    case = dossier.case_for(year.period)
    return (
        bool(case.counted)
        and case.portfolio.last_day >= year.period.last_day
        and standing.is_existing(dossier, year.period, on=queries.today())
        and not (left and left.qualification.planning_year.period <= year.period)
    )


@transaction.atomic
def send(year: PlanningYear, *, by: User) -> list[Qualification]:
    require_operator(by, MARKET)
    if year.market != MARKET or year.period.last_day < queries.today():
        raise Refused(f"{year} isn't a commitment period that is still to end.")
    if sent := _send(year, by=by):
        return sent
    raise Refused(f"No existing resource is waiting for its notice for {year}.")


def send_those_due(today: date) -> None:
    """So that none is late, whether or not the operator sent them sooner."""
    for year in queries.years().filter(start_year__gte=today.year):
        dates = queries.rules_for(year).dates
        if dates["existing_notices_due"] <= today < dates["forward_auction"]:
            _send(year, by=None)


def _send(year: PlanningYear, *, by: User | None) -> list[Qualification]:
    lock_claims(year)
    return [to_existing(acting.lock(each.resource), year, by=by) for each in awaiting(year)]


def from_history(dossier: Dossier, year: PlanningYear) -> dict[str, Calculation]:
    qualified = capacity.Qualified(dossier, year, on=queries.today())
    return {
        season.value: qualified.from_history(auction)
        for season, auction in capacity.AUCTION_OF.items()
    }


def to_existing(
    dossier: Dossier, year: PlanningYear, *, by: User | None, **given: Any
) -> Qualification:
    """`given` can keep the time to respond, or set a season's calculation."""
    rules = queries.rules_for(year)
    respond_by = rules.business_days.shift(queries.today(), rules.challenge_business_days.value)
    fields = {"respond_by": respond_by, **from_history(dossier, year), **given}
    notice = _issue(dossier, year, existing=True, **fields)
    stand_ins = "; ".join(filter(None, map(capacity.stand_ins, [notice.summer, notice.winter])))
    body = [
        _capacity_of(notice),
        f"These months weren't measured: {stand_ins}." if stand_ins else "",
        f"The last day to challenge this or to change its type is {day(notice.respond_by)}, and to "
        f"bid to de-list or to retire, {day(windows.last_day_to_bid(notice))}. Otherwise it enters "
        "the Forward Capacity Auction as a price-taker.",
    ]
    _announce(dossier, notice, by=by, subject=f"Qualified Capacity for {year}", body=body)
    return notice


def follow(dossier: Dossier, registration: Registration) -> None:
    """After a change to what is in force. A notice stands once its auction has been held."""
    current = dossier.resource.isone_qualifications.filter(current=True)
    if registration.in_force is None:
        void = [each for each in current if each.revision.registration == registration]
        current.filter(pk__in=[each.pk for each in void]).update(current=False)
        for notice in void:
            if _is_owed(dossier, notice.planning_year, standing.departure(dossier.resource)):
                to_existing(dossier, notice.planning_year, by=None)
        return
    if not dossier.case_for(registration.planning_year.period).terms.existing:
        _accept(dossier, registration.planning_year)
    for notice in current.filter(existing=True):
        year = notice.planning_year
        if _is_open(year) and dossier.case_for(year.period).revision != notice.revision:
            to_existing(dossier, year, by=None)


def _is_open(year: PlanningYear) -> bool:
    return queries.today() < queries.rules_for(year).dates["forward_auction"]


def _accept(dossier: Dossier, year: PlanningYear) -> None:
    """On the figures that the registration was accredited with."""
    figures = dossier.case_for(year.period).figures
    worked = {
        season.value: figure.calculation
        for season in calendar.SEASONS
        if (figure := figures.get((Figure.CAPACITY, season)))
    }
    earlier = standing.qualification_for(dossier.resource, year)
    if not worked or (earlier and not _is_open(year)):
        return
    qualified = {"qualified_mw": worked["summer"].result["qualified_mw"]}
    assurance = calculations.stored(queries.work_out("financial_assurance", year, qualified))
    notice = _issue(dossier, year, existing=False, assurance=assurance, **worked)
    owed = f"Its financial assurance is {wording.dollars(Decimal(assurance.result['assurance']))}."
    subject = f"Accepted for the Forward Capacity Auction for {year}"
    _announce(dossier, notice, by=None, subject=subject, body=[_capacity_of(notice), owed])


def _issue(
    dossier: Dossier, year: PlanningYear, *, summer: Calculation, winter: Calculation, **fields: Any
) -> Qualification:
    earlier, case = dossier.resource.isone_qualifications, dossier.case_for(year.period)
    earlier.filter(planning_year=year).update(current=False)
    return earlier.create(
        planning_year=year,
        revision=case.revision,
        resource_type=case.terms.resource_type,
        summer=calculations.stored(summer),
        winter=calculations.stored(winter),
        **fields,
    )


def _capacity_of(notice: Qualification) -> str:
    return (
        f"Its type is {notice.get_resource_type_display()}. Its Qualified Capacity is "
        f"{wording.mw(notice.summer_mw)} in summer and {wording.mw(notice.winter_mw)} in winter."
    )


def _announce(
    dossier: Dossier, notice: Qualification, *, by: User | None, subject: str, body: list[str]
) -> None:
    text, link = " ".join(filter(None, body)), notice.get_absolute_url()
    acting.announce(dossier, by=by, action="qualify", subject=subject, body=text, link=link)
