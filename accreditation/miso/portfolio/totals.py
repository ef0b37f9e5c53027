from dataclasses import dataclass

from django.db.models import Case, Count, F, FilteredRelation, Q, QuerySet, Sum, Value, When
from django.db.models.functions import Coalesce, Concat

from accreditation.miso import queries
from accreditation.miso.models import Use
from markets.models import PlanningYear
from participants.models import User
from participants.queries import organisation_ids
from registrations.miso.programme import LMR
from registrations.models import Figure, Registration, Revision
from registrations.queries import visible_to
from rulebook.periods import Season
from rulebook.quantities import tidy

_PARTICIPANT = "registration__organisation__name"
# What a portfolio can be grouped by: its label, and where it is found from a revision.
GROUPINGS: dict[str, tuple[str, str | Concat]] = {
    "status": ("Status", "registration__status"),
    "zone": ("Zone", "miso_terms__lba__zone__name"),
    "lba": ("LBA", "miso_terms__lba__code"),
    "participant": ("Participant", _PARTICIPANT),
    # Two participants can each have a resource of one name.
    "resource": ("Resource", Concat("name", Value(" ("), _PARTICIPANT, Value(")"))),
}


@dataclass
class Row:
    group: str
    registrations: int
    mw: dict[str, float]


def revisions(
    user: User, year: PlanningYear, *, accredited_only: bool = False
) -> QuerySet[Revision]:
    """One for each live registration: the one in force, or else the latest that they may see."""
    live = _live(user, year).exclude(in_force=None) if accredited_only else _live(user, year)
    own_draft = Case(When(organisation__in=organisation_ids(user), then="draft"))
    counted = Coalesce("in_force", own_draft, "submitted")
    return Revision.objects.filter(pk__in=live.values(counted=counted))


def _live(user: User, year: PlanningYear) -> QuerySet[Registration]:
    """A utility's portfolio doesn't hold what it merely reviews."""
    live = (
        visible_to(user)
        .filter(planning_year=year, planning_year__market=LMR.market)
        .exclude(status__in=Registration.ENDED)
    )
    return (
        live if queries.is_operator(user) else live.filter(organisation__in=organisation_ids(user))
    )


def grouped(counted: QuerySet[Revision], *, by: str) -> list[Row]:
    capacity = FilteredRelation(
        "assessment__figures", condition=Q(assessment__figures__key=Figure.CAPACITY)
    )
    sums = [Sum("capacity__mw", filter=Q(capacity__season=each), default=0) for each in Season]
    totals = (
        counted.order_by()
        .annotate(capacity=capacity)
        .values_list(GROUPINGS[by][1])
        .annotate(count=Count("pk", distinct=True), **dict(zip(Season, sums, strict=True)))
    )
    rows = [
        Row(
            str(Registration.Status(value).label) if by == "status" else value or "Not chosen yet",
            count,
            {season: round(mw, 9) for season, mw in zip(Season, by_season, strict=True)},
        )
        for value, count, *by_season in totals
    ]
    return sorted(rows, key=lambda row: (-max(row.mw.values()), row.group))


def stages(user: User, year: PlanningYear) -> dict[str, dict[str, float]]:
    """By season, how much has reached each stage on the way to the auction."""
    in_force = _live(user, year).exclude(in_force=None).values("in_force__assessment")
    accredited = Figure.objects.filter(key=Figure.CAPACITY, assessment__in=in_force).order_by()
    holdings = queries.holdings_visible_to(user).filter(registration__planning_year=year).order_by()
    held = Sum(F("free_mw") + F("reserved_mw") + F("used_mw"))
    found = {
        "Accredited": dict(accredited.values_list("season").annotate(total=Sum("mw", default=0))),
        "ZRCs held": dict(holdings.values_list("season").annotate(mw=held)),
    }
    uses = queries.uses_visible_to(user).filter(
        holding__registration__planning_year=year, withdrawn=False
    )
    is_offer = Q(kind=Use.Kind.OFFER)
    sums = {
        "In plans": Sum("mw", filter=~is_offer, default=0),
        "Offered": Sum("mw", filter=is_offer, default=0),
        "Cleared": Sum("cleared_mw", default=0),
    }
    by_season = uses.order_by().values_list("holding__season")
    used = list(by_season.annotate(**{f"sum_{n}": each for n, each in enumerate(sums.values())}))
    for place, stage in enumerate(sums, start=1):
        found[stage] = {row[0]: row[place] for row in used}
    return {
        stage: {season: tidy(mw.get(season, 0)) for season in Season} for stage, mw in found.items()
    }
