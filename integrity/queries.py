"""Who sees what. Findings are the operator's alone; a participant sees signs in its own data."""

from django.db.models import F, Q, QuerySet

from accreditation.queries import markets_run_by
from integrity.models import ConsentPolicy, Finding, Sign
from participants.models import User
from participants.queries import organisation_ids
from registrations.standing import Standing


def findings_visible_to(user: User) -> QuerySet[Finding]:
    """Never those about an organisation of their own."""
    return (
        Finding.objects.filter(registration__planning_year__market__in=markets_run_by(user))
        .exclude(registration__organisation__in=organisation_ids(user))
        .select_related(
            "registration__resource", "registration__organisation", "registration__planning_year"
        )
    )


def sees_findings(standing: Standing) -> bool:
    return standing.is_operator and not standing.is_owner


def own_signs() -> QuerySet[Sign]:
    """All that a meter's owner may be told: never that it matches another organisation's."""
    own = Q(other=None) | Q(other__organisation=F("meter__organisation"))
    return Sign.objects.filter(own).select_related("meter__organisation", "other")


def signs_visible_to(user: User) -> QuerySet[Sign]:
    return own_signs().filter(meter__organisation__in=organisation_ids(user))


def policy_of(market: str) -> ConsentPolicy:
    return ConsentPolicy.objects.filter(market=market).first() or ConsentPolicy(market=market)
