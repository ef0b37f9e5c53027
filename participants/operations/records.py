"""What the installation's staff change in the admin: users and organisations."""

from collections.abc import Sequence

from django.db import transaction

from core import history
from participants.models import Organisation, User
from participants.operations import accounts, authority


@transaction.atomic
def save(record: Organisation | User, *, changes: Sequence[str], by: User) -> None:
    """`changes` describes each edit, for the history."""
    new = record.pk is None
    authority.require_staff(by, f"{'add' if new else 'change'}_{record._meta.model_name}")
    if new and isinstance(record, User):
        record.set_unusable_password()  # staff never know a password: its owner sets it
    record.full_clean()
    record.save()
    if new:
        history.record(record, by=by, action="created", summary=f"Added {record}.")
        if isinstance(record, User):
            accounts.request_password_reset(email=record.email, by=by)
    elif changes:
        history.record(record, by=by, action="changed", summary="\n".join(changes))
