from django.db.models import QuerySet

from participants.models import Membership, User
from portal.demo.sample.cast import DOMAIN

_SHORT = {"mp": "participant", "rerra": "regulator", "operator": "operator"}


def sample_users() -> QuerySet[User]:
    users = User.objects.filter(email__endswith=f"@{DOMAIN}", is_active=True)
    return users.order_by("is_staff", "pk").prefetch_related("memberships__organisation")


def describe(user: User) -> str:
    return "; ".join(map(_part, user.memberships.all())) or user.name


def _part(membership: Membership) -> str:
    organisation = membership.organisation
    roles = ", ".join(_SHORT.get(role, role.upper()) for role in organisation.roles)
    return (
        f"{organisation} ({'read-only' if membership.role == Membership.Role.READ_ONLY else roles})"
    )
