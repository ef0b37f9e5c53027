"""One writer at a time for each registration, and no change made blind."""

from collections.abc import Iterator
from contextlib import contextmanager

from django.db import transaction

from core.errors import Conflict
from markets.models import PlanningYear
from registrations.models import Registration


@contextmanager
def locked(registration: Registration, *, version: int | None = None) -> Iterator[Registration]:
    """A fresh copy of the registration, held until the transaction ends.

    `version` is the one that the person was looking at, if they could have missed a change.
    """
    with transaction.atomic():
        rows = Registration.objects.select_for_update(no_key=True).filter(pk=registration.pk)
        fresh = rows.get()
        if version is not None and version != fresh.version:
            raise Conflict(
                "This registration has changed since you opened it, so nothing was saved. "
                "Look at how it stands now, then try again."
            )
        yield fresh


def save_changed(registration: Registration) -> None:
    registration.version += 1
    registration.save()


def lock_claims(year: PlanningYear) -> None:
    """One change at a time to who claims which accounts, so that no two miss each other.

    Take it after the registration's lock, and before saving the registration.
    """
    PlanningYear.objects.select_for_update(no_key=True).get(pk=year.pk)
