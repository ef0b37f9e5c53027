from typing import Any

from django.dispatch import receiver

from accreditation.miso.zrcs import backing
from registrations import signals
from registrations.models import Registration, Revision
from registrations.operations.drafting import copy_rows


@receiver(signals.revision_copied)
def copy_uplifts(source: Revision, target: Revision, **kwargs: Any) -> None:
    """Each year's uplift is asked for afresh."""
    if target.registration.planning_year == source.registration.planning_year:
        copy_rows(source.miso_uplifts.all(), revision=target)


@receiver(signals.in_force_changed)
def keep_credits_within_capacity(registration: Registration, **kwargs: Any) -> None:
    backing.revoke_excess(registration)
