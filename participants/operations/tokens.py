import secrets

from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone

from core import history
from participants.models import ApiToken, User

# Lets people, and secret scanners, tell what a stray token is for.
PREFIX = "llt_"


@transaction.atomic
def create(*, name: str, by: User) -> tuple[ApiToken, str]:
    """Gives the token and its secret, which can never be read again."""
    User.objects.select_for_update(no_key=True).get(pk=by.pk)  # a double click waits its turn
    secret = PREFIX + secrets.token_urlsafe(32)
    token = ApiToken(user=by, name=name, digest=ApiToken.digest_of(secret))
    token.full_clean()
    token.save()
    history.record(by, by=by, action="token_created", summary=f"Created the API token {name}.")
    return token, secret


@transaction.atomic
def revoke(token: ApiToken, *, by: User) -> None:
    if token.user_id != by.pk:
        raise PermissionDenied("Only its owner can revoke a token.")
    if ApiToken.objects.filter(pk=token.pk, revoked_at=None).update(revoked_at=timezone.now()):
        history.record(by, by=by, action="token_revoked", summary=f"Revoked the API token {token}.")
