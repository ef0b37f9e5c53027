"""Inviting somebody to an organisation, and their joining it."""

from datetime import timedelta

from django.contrib.auth.password_validation import validate_password
from django.core.exceptions import PermissionDenied
from django.db import IntegrityError, transaction
from django.urls import reverse

from core import clock, history, jobs, notices
from core.errors import Refused
from participants import queries
from participants.models import Invitation, Membership, Organisation, User
from participants.operations import authority

LIFETIME = timedelta(days=7)
CLOSED = {
    Invitation.Status.ACCEPTED: "This invitation has already been accepted.",
    Invitation.Status.REVOKED: "This invitation has been revoked, or replaced by a newer one.",
    Invitation.Status.EXPIRED: "This invitation has expired.",
}


@transaction.atomic
def invite(
    organisation: Organisation, *, email: str, role: str, by: User, as_staff: bool = False
) -> Invitation:
    """Inviting an address again replaces its earlier invitation."""
    authority.lock(organisation)
    permission = "add_membership" if as_staff else ""
    authority.require_manager(by, organisation, staff_permission=permission)
    if User.objects.with_email(email).filter(memberships__organisation=organisation).exists():
        raise Refused(f"{email} is already a member of {organisation}.")
    now = clock.now()
    queries.unanswered_invitations(email).filter(organisation=organisation).update(revoked_at=now)
    invitation = Invitation(
        organisation=organisation,
        email=User.objects.normalize_email(email),
        role=role,
        invited_by=by,
        created_at=now,
        expires_at=now + LIFETIME,
    )
    invitation.full_clean()
    invitation.save()
    summary = f"Invited {invitation.email} as {invitation.get_role_display().lower()}."
    history.record(organisation, by=by, action="invited", summary=summary, private=True)
    jobs.enqueue("participants.tasks.email_invitation", invitation_id=invitation.pk)
    return invitation


@transaction.atomic
def revoke(invitation: Invitation, *, by: User) -> None:
    organisation = invitation.organisation
    authority.require_manager(by, organisation)
    _lock_open(invitation)
    invitation.revoked_at = clock.now()
    invitation.save(update_fields=["revoked_at"])
    summary = f"Revoked the invitation to {invitation.email}."
    history.record(organisation, by=by, action="invitation_revoked", summary=summary, private=True)


@transaction.atomic
def accept(invitation: Invitation, *, by: User) -> Membership:
    """For somebody who has an account, and has signed in to it themselves."""
    if not User.objects.with_email(invitation.email).filter(pk=by.pk).exists():
        raise PermissionDenied("This invitation is for somebody else.")
    _lock_open(invitation)
    return _join(invitation, user=by)


@transaction.atomic
def accept_as_newcomer(invitation: Invitation, *, name: str, password: str) -> User:
    """Only ever creates an account: a link alone gives no way into one that exists."""
    _lock_open(invitation)
    newcomer = User(email=invitation.email, name=name)
    validate_password(password, newcomer)
    newcomer.set_password(password)
    newcomer.clean_fields()
    try:
        newcomer.save()
    except IntegrityError:
        raise Refused(f"{invitation.email} already has an account. Sign in to accept.") from None
    history.record(newcomer, by=newcomer, action="created", summary="Created their account.")
    _join(invitation, user=newcomer)
    return newcomer


def _lock_open(invitation: Invitation) -> None:
    authority.lock(invitation.organisation)
    invitation.refresh_from_db(fields=["accepted_at", "revoked_at"])
    if not invitation.is_open:
        raise Refused(CLOSED[invitation.status])


def _join(invitation: Invitation, *, user: User) -> Membership:
    organisation = invitation.organisation
    # Somebody whom staff have added since keeps the role that they gave.
    membership, _ = Membership.objects.get_or_create(
        organisation=organisation, user=user, defaults={"role": invitation.role}
    )
    invitation.accepted_at = clock.now()
    invitation.save(update_fields=["accepted_at"])
    role = membership.get_role_display().lower()
    history.record(organisation, by=user, action="joined", summary=f"Joined as {role}.")
    notices.notify(
        queries.members_of(organisation, queries.Ability.MANAGE).exclude(pk=user.pk),
        cause=f"invitation:{invitation.pk}",
        subject=f"{user} has joined {organisation}",
        body=f"{user} ({user.email}) accepted the invitation to join as {role}.",
        link=reverse("organisation", args=[organisation.pk]),
    )
    return membership
