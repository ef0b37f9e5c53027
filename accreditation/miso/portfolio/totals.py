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
    """One for each live registration: the one in force, or else the latest that the user may see.

    A utility's portfolio doesn't hold what it merely reviews.
    """
    live = (
        visible_to(user)
        .filter(planning_year=year, resource__programme=LMR.key)
        .exclude(status__in=Registration.ENDED)
    )
    own = Q(organisation__in=organisation_ids(user))
    if accredited_only:
        live = live.exclude(in_force=None)
    if not queries.is_operator(user):
        live = live.filter(own)
    counted = Coalesce("in_force", Case(When(own, then="draft")), "submitted")
    return Revision.objects.filter(pk__in=live.values(counted=counted))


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
    in_force = revisions(user, year, accredited_only=True).values("assessment")
    accredited = Figure.objects.filter(key=Figure.CAPACITY, assessment__in=in_force).order_by()
    holdings = queries.holdings_visible_to(user).filter(registration__planning_year=year).order_by()
    uses = queries.uses_visible_to(user).filter(holding__in=holdings, withdrawn=False).order_by()
    totals = {
        "Accredited": accredited.values_list("season").annotate(total=Sum("mw", default=0)),
        "ZRCs held": holdings.values_list("season").annotate(
            mw=Sum(F("free_mw") + F("reserved_mw") + F("used_mw"))
        ),
        "In plans": uses.exclude(kind=Use.Kind.OFFER)
        .values_list("holding__season")
        .annotate(total=Sum("mw")),
        "Offered": uses.filter(kind=Use.Kind.OFFER)
        .values_list("holding__season")
        .annotate(total=Sum("mw")),
        "Cleared": uses.values_list("holding__season").annotate(total=Sum("cleared_mw", default=0)),
    }
    found = {stage: dict(rows) for stage, rows in totals.items()}
    return {
        stage: {season: tidy(mw.get(season, 0)) for season in Season} for stage, mw in found.items()
    }
