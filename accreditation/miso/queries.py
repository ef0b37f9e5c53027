"""Who sees which credits, results and proposals."""

from functools import partial

from django.db.models import QuerySet

from accreditation import queries
from accreditation.miso.models import ClearedCapacity, Holding, Proposal, Transfer, Use
from accreditation.queries import markets_run_by
from markets.miso.models import MARKET
from participants.models import User

theirs = partial(queries.theirs, market=MARKET)


def is_operator(user: User) -> bool:
    return MARKET in markets_run_by(user)


def holdings_visible_to(user: User) -> QuerySet[Holding]:
    holdings = Holding.objects.filter(theirs(user, "organisation"))
    return holdings.select_related(
        "organisation", "registration__resource", "registration__planning_year"
    )


def uses_visible_to(user: User) -> QuerySet[Use]:
    return Use.objects.filter(theirs(user, "holding__organisation")).select_related("zone")


def transfers_visible_to(user: User) -> QuerySet[Transfer]:
    transfers = Transfer.objects.filter(theirs(user, "holding__organisation", "buyer"))
    return transfers.select_related(
        "buyer",
        "holding__organisation",
        "holding__registration__resource",
        "holding__registration__planning_year",
    )


def results_visible_to(user: User) -> QuerySet[ClearedCapacity]:
    results = ClearedCapacity.objects.filter(theirs(user, "registration__organisation"))
    return results.select_related(
        "registration__resource", "registration__organisation", "registration__planning_year"
    )


def proposals_visible_to(user: User) -> QuerySet[Proposal]:
    return Proposal.objects.select_related("job") if is_operator(user) else Proposal.objects.none()
