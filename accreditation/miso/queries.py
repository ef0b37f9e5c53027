"""Who sees which credits, results and proposals."""

from django.db.models import Q, QuerySet

from accreditation.miso.models import ClearedCapacity, Holding, Proposal, Transfer, Use
from accreditation.queries import markets_run_by
from markets.miso.models import MARKET
from participants.models import User
from participants.queries import organisations_of


def is_operator(user: User) -> bool:
    return MARKET in markets_run_by(user)


def _theirs(user: User, *fields: str) -> Q:
    """The operator sees everything."""
    own = [Q(**{f"{field}__in": organisations_of(user)}) for field in fields]
    return Q() if is_operator(user) else Q(*own, _connector=Q.OR)


def holdings_visible_to(user: User) -> QuerySet[Holding]:
    holdings = Holding.objects.filter(_theirs(user, "organisation"))
    return holdings.select_related(
        "organisation", "registration__resource", "registration__planning_year"
    )


def uses_visible_to(user: User) -> QuerySet[Use]:
    return Use.objects.filter(_theirs(user, "holding__organisation")).select_related("zone")


def transfers_visible_to(user: User) -> QuerySet[Transfer]:
    transfers = Transfer.objects.filter(_theirs(user, "holding__organisation", "buyer"))
    return transfers.select_related(
        "buyer",
        "holding__organisation",
        "holding__registration__resource",
        "holding__registration__planning_year",
    )


def results_visible_to(user: User) -> QuerySet[ClearedCapacity]:
    results = ClearedCapacity.objects.filter(_theirs(user, "registration__resource__organisation"))
    return results.select_related(
        "registration__resource__organisation", "registration__planning_year"
    )


def proposals_visible_to(user: User) -> QuerySet[Proposal]:
    return Proposal.objects.select_related("job") if is_operator(user) else Proposal.objects.none()
