"""The record of who did what. Operations write it in the transaction of what they did."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from django.contrib.auth.base_user import AbstractBaseUser
from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import CharField, Model, Q, QuerySet, Value
from django.db.models.functions import Concat
from django.utils.text import Truncator

from core.lookups import Among
from core.models import HistoryEntry


class Subjects(NamedTuple):
    rows: QuerySet[Any]
    # Whether their private entries are included.
    private: bool = True


# Each gives some of the subjects whose entries a user may search.
sources: list[Callable[[Any], Iterable[Subjects]]] = []


def record(
    subject: Model, *, by: AbstractBaseUser | None, action: str, summary: str, private: bool = False
) -> HistoryEntry:
    """`by` is None for what the product does by itself."""
    return HistoryEntry.objects.create(
        subject=_key(subject),
        about=Truncator(str(subject)).chars(200),
        actor_id=by.pk if by else None,
        action=action,
        summary=summary,
        private=private,
    )


def of(subject: Model, *, private: bool = True) -> QuerySet[HistoryEntry]:
    """Newest first. The caller has checked that its user may see the subject."""
    entries = HistoryEntry.objects.filter(subject=_key(subject)).select_related("actor")
    return entries if private else entries.filter(private=False)


def visible_to(user: AbstractBaseUser) -> QuerySet[HistoryEntry]:
    seen = [subjects for source in sources for subjects in source(user)]
    whole = Among("subject", ArraySubquery(_keys(each for each in seen if each.private)))
    in_part = Among("subject", ArraySubquery(_keys(each for each in seen if not each.private)))
    entries = HistoryEntry.objects.filter(Q(whole) | Q(in_part, private=False))
    return entries.prefetch_related("actor")


def _keys(subjects: Iterable[Subjects]) -> QuerySet[Any, Any]:
    first, *rest = (
        rows.order_by().values(
            history_key=Concat(
                Value(f"{rows.model._meta.label_lower}:"), "pk", output_field=CharField()
            )
        )
        for rows, _ in subjects
    )
    return first.union(*rest, all=True)


def _key(subject: Model) -> str:
    return f"{subject._meta.label_lower}:{subject.pk}"
