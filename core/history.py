"""The record of who did what. Operations write it in the transaction of what they did."""

from django.contrib.auth.base_user import AbstractBaseUser
from django.db.models import Model, QuerySet

from core.models import HistoryEntry


def record(
    subject: Model, *, by: AbstractBaseUser | None, action: str, summary: str, private: bool = False
) -> HistoryEntry:
    """`by` is None for what the product does by itself."""
    return HistoryEntry.objects.create(
        subject=_key(subject),
        actor_id=by.pk if by else None,
        action=action,
        summary=summary,
        private=private,
    )


def of(subject: Model, *, private: bool = True) -> QuerySet[HistoryEntry]:
    """Newest first. The caller has checked that its user may see the subject."""
    entries = HistoryEntry.objects.filter(subject=_key(subject)).select_related("actor")
    return entries if private else entries.filter(private=False)


def _key(subject: Model) -> str:
    return f"{subject._meta.label_lower}:{subject.pk}"
