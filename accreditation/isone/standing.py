"""Where a resource stands in the market: new or existing, committed, or gone."""

from collections.abc import Iterable
from datetime import date
from decimal import Decimal

from django.db.models import Q, QuerySet

from accreditation.isone.models import Filing, Member, MilestoneReview, Obligation, Qualification
from core.errors import Refused
from markets.models import PlanningYear
from registrations.isone.dossier import Dossier
from registrations.isone.models import Terms
from registrations.models import Resource
from rulebook import periods, wording
from rulebook.isone import calendar, clauses
from rulebook.isone.kinds import Auction

# What `is_existing` reads, for prefetching.
OF_A_RESOURCE = ("isone_obligations__planning_year", "isone_milestones")


def qualification_for(resource: Resource, year: PlanningYear) -> Qualification | None:
    return resource.isone_qualifications.filter(planning_year=year, current=True).first()


def obligations_of(resource: Resource) -> QuerySet[Obligation]:
    return resource.isone_obligations.select_related("planning_year", "lse", "composite")


def committed_mw(obligations: list[Obligation], month: date) -> Decimal:
    return sum((each.mw for each in obligations if month in each.months), Decimal(0))


def first_cleared(resource: Resource, *, by: date) -> PlanningYear | None:
    """The first commitment period for which it cleared a Forward Capacity Auction."""
    years = [
        each.planning_year
        for each in resource.isone_obligations.all()
        if each.auction == Auction.FORWARD and each.held_on and each.held_on <= by
    ]
    return min(years, key=lambda year: year.start_year, default=None)


def latest_review(resource: Resource, *, by: date) -> MilestoneReview | None:
    return next(
        (
            each
            for each in resource.isone_milestones.all()
            if each.decided_at and calendar.market_day(each.decided_at) <= by
        ),
        None,
    )


def is_existing(dossier: Dossier, year: periods.PlanningYear, *, on: date) -> bool:
    """A new resource becomes one once it has cleared and is implemented."""
    if dossier.case_for(year).terms.existing:
        return True
    if (cleared := first_cleared(dossier.resource, by=on)) is None:
        return False
    review = latest_review(dossier.resource, by=on)
    return cleared.period.first_day <= on or bool(review and review.implemented)


def may_be_existing(*, on: date) -> Q:
    """Of resources. `is_existing` is true of no other."""
    said = Terms.objects.exclude(standing__in=["", Terms.Standing.NEW])
    started = Obligation.objects.filter(
        auction=Auction.FORWARD,
        planning_year__start_year__lte=periods.PlanningYear.containing(on).start_year,
    )
    implemented = MilestoneReview.objects.filter(implemented=True)
    return (
        Q(pk__in=said.values("revision__registration__resource"))
        | Q(pk__in=started.values("resource"))
        | Q(pk__in=implemented.values("resource"))
    )


def departure(resource: Resource) -> Filing | None:
    """Its retirement or its accepted Permanent De-list Bid, whichever takes effect first."""
    return departures([resource.pk]).get(resource.pk)


def departures(resource_ids: Iterable[int]) -> dict[int, Filing]:
    found = Filing.objects.filter(qualification__resource__in=list(resource_ids)).departures()
    earliest_last = found.select_related("qualification__planning_year").order_by(
        "-qualification__planning_year__start_year"
    )
    return {each.qualification.resource_id: each for each in earliest_last}


def why_gone(resource: Resource, year: periods.PlanningYear) -> str:
    """Empty while it can still take part in that commitment period."""
    left = departure(resource)
    if left is None or year < left.qualification.planning_year.period:
        return ""
    how = "retired" if left.kind == Filing.Kind.RETIREMENT else "was permanently de-listed"
    return f"It {how} from {left.qualification.planning_year}, and can't come back."


def require_in_market(resource: Resource, year: periods.PlanningYear) -> None:
    if why := why_gone(resource, year):
        raise Refused(f"{why} ({clauses.OFFERS})")


def accepted_bid(notice: Qualification) -> Filing | None:
    """A notice's year has at most one."""
    return notice.filings_of_year.filter(kind__in=Filing.BIDS, state=Filing.State.ACCEPTED).first()


def open_memberships(resource: Resource) -> QuerySet[Member]:
    """Its places in composite offers that have no result yet."""
    return resource.isone_memberships.filter(offer__shares=None).select_related("offer")


def claims_in_words(obligations: Iterable[Obligation], memberships: Iterable[Member]) -> list[str]:
    return [
        *(f"{wording.mw(each.mw)} backs {each}." for each in obligations),
        *(f"{wording.mw(each.mw)} is in the composite offer {each.offer}." for each in memberships),
    ]
