"""Who may change an organisation's people, settled one change at a time."""

from django.core.exceptions import PermissionDenied

from participants import queries
from participants.models import Organisation, User


def lock(organisation: Organisation) -> None:
    """Without it, two administrators could remove each other at once and leave none."""
    Organisation.objects.select_for_update(no_key=True).get(pk=organisation.pk)


def require_manager(user: User, organisation: Organisation, *, staff_permission: str = "") -> None:
    """An administrator of the organisation or, where the admin asks, staff with a permission."""
    if staff_permission:
        require_staff(user, staff_permission)
    else:
        queries.require(user, queries.Ability.MANAGE, organisation)


def require_staff(user: User, permission: str) -> None:
    if not (user.is_staff and user.has_perm(f"participants.{permission}")):
        raise PermissionDenied("That is for the staff who administer this installation.")
