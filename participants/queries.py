"""Who may do what for which organisation. Every other app's `visible_to` starts here."""

from enum import Enum

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet

from participants.models import Membership, Organisation, User

_Role = Membership.Role


class Ability(Enum):
    """Something done for an organisation, with the members' roles that allow it."""

    VIEW = tuple(_Role)
    SUBMIT = (_Role.ADMINISTRATOR, _Role.SUBMITTER)
    REVIEW = (_Role.ADMINISTRATOR, _Role.REVIEWER)
    MANAGE = (_Role.ADMINISTRATOR,)


def organisations_of(user: User, ability: Ability = Ability.VIEW) -> QuerySet[Organisation]:
    return Organisation.objects.filter(memberships__user=user, memberships__role__in=ability.value)


def can(user: User, ability: Ability, organisation: Organisation) -> bool:
    return organisations_of(user, ability).filter(pk=organisation.pk).exists()


def require(user: User, ability: Ability, organisation: Organisation) -> None:
    if not can(user, ability, organisation):
        roles = " or ".join(role.label.lower() for role in ability.value)
        raise PermissionDenied(f"That takes the role of {roles} at {organisation}.")


def members_of(organisation: Organisation, ability: Ability = Ability.VIEW) -> QuerySet[User]:
    return User.objects.filter(
        is_active=True, memberships__organisation=organisation, memberships__role__in=ability.value
    )


def with_role(role: Organisation.Role, *, market: str) -> QuerySet[Organisation]:
    return Organisation.objects.filter(roles__contains=[role], markets__contains=[market])
