"""What the operator oversees."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from django.contrib.postgres.expressions import ArraySubquery
from django.core.exceptions import PermissionDenied
from django.db.models import F, Q, QuerySet

from accreditation.models import Rework
from core.lookups import Among
from core.rows import LazyRows
from core.viewing import once_a_view
from markets.models import PlanningYear
from participants.models import Organisation, User
from participants.queries import organisation_ids, organisations_of
from registrations import queries as registrations
from registrations.models import Assessment, Figure, Registration
from rulebook.periods import Season


@dataclass(frozen=True, kw_only=True)
class Movement:
    """How one season's capacity would change. None stands for no figure."""

    season: str
    before_mw: float | None
    after_mw: float | None

    @property
    def change_mw(self) -> float:
        return round((self.after_mw or 0) - (self.before_mw or 0), 9)


@dataclass(frozen=True, kw_only=True)
class Stale:
    """A registration whose figures in force would differ if they were worked out today."""

    registration: Registration
    comparison: Assessment
    movements: list[Movement]


@once_a_view
def markets_run_by(user: User) -> list[str]:
    """Where they belong to the operator, in any role."""
    operators = organisations_of(user).filter(roles__contains=[Organisation.Role.OPERATOR])
    return [market for operator in operators for market in operator.markets]


def theirs(user: User, *fields: str, market: str) -> Q:
    """Where any of the fields is one of their organisations. The market's operator sees all."""
    if market in markets_run_by(user):
        return Q()
    own = organisation_ids(user)
    return Q(*(Q(**{f"{field}__in": own}) for field in fields), _connector=Q.OR)


def years_run_by(user: User) -> QuerySet[PlanningYear]:
    return PlanningYear.objects.filter(market__in=markets_run_by(user))


def acts_as_operator(user: User, market: str) -> bool:
    return registrations.operators_of(user).filter(markets__contains=[market]).exists()


def require_operator(user: User, market: str) -> None:
    if not acts_as_operator(user, market):
        raise PermissionDenied("Only the operator's reviewer can do that.")


def reworks_visible_to(user: User) -> QuerySet[Rework]:
    return Rework.objects.filter(planning_year__in=years_run_by(user)).select_related(
        "job", "planning_year", "started_by"
    )


def movements(before: dict[str, float], after: dict[str, float]) -> list[Movement]:
    """Each is capacity by season."""
    found = (
        Movement(season=each, before_mw=before.get(each), after_mw=after.get(each))
        for each in Season
    )
    return [movement for movement in found if movement.before_mw != movement.after_mw]


def capacities(assessment: Assessment | None) -> dict[str, float]:
    return dict(assessment.capacities().values_list("season", "mw")) if assessment else {}


def stale_for(user: User) -> Sequence[Stale]:
    """Newest first."""
    later = _comparisons().filter(
        ~Q(pk=F("revision__assessment")), revision__assessment__stale=True
    )
    stale = registrations.visible_to(user).filter(
        Among(F("in_force"), ArraySubquery(later.values("revision"))),
        planning_year__in=years_run_by(user),
    )
    return LazyRows(list(stale.values_list("pk", flat=True)), _stale)


def _comparisons() -> QuerySet[Assessment]:
    return Assessment.objects.filter(aside=False, stale=False, finished=True)


def _stale(registration_ids: Sequence[int]) -> list[Stale]:
    named = Registration.objects.filter(pk__in=registration_ids).select_related("in_force")
    stale = list(named.prefetch_related("planning_year"))
    revisions = {each.pk: each.in_force for each in stale if each.in_force}
    for registration in stale:
        revisions[registration.pk].registration = registration
    # Oldest first, so that the latest of each revision is the one that is kept.
    comparisons = {
        each.revision_id: each
        for each in _comparisons()
        .filter(revision__in=revisions.values())
        .defer("readings")
        .order_by("pk")
    }
    compared = [
        *(each.pk for each in comparisons.values()),
        *(each.assessment_id for each in revisions.values()),
    ]
    figures = Figure.objects.filter(assessment__in=compared, key=Figure.CAPACITY)
    mw = defaultdict[int | None, dict[str, float]](dict)
    for assessment, season, each in figures.values_list("assessment", "season", "mw"):
        mw[assessment][season] = each
    return [
        Stale(
            registration=registration,
            comparison=comparison,
            movements=movements(mw[in_force.assessment_id], mw[comparison.pk]),
        )
        for registration in stale
        if (in_force := registration.in_force) and (comparison := comparisons.get(in_force.pk))
    ]
