"""New registrations that start from an earlier one."""

from collections.abc import Iterable

from django.db import transaction

from core import history
from core.errors import Conflict, Refused
from markets.models import PlanningYear
from participants.models import User
from participants.queries import Ability, require
from registrations import programmes
from registrations.models import Registration, Resource, Revision
from registrations.operations import drafting


@transaction.atomic
def renew(
    registration: Registration, *, by: User, year: PlanningYear | None = None
) -> Registration:
    """A draft for the next planning year, or a later one, copied from the accredited revision."""
    require(by, Ability.SUBMIT, registration.organisation)
    if registration.in_force is None:
        raise Refused(f"{registration} isn't accredited, so it can't be renewed.")
    renewed = registration.planning_year
    following = (
        year
        or PlanningYear.objects.filter(
            market=renewed.market, start_year=renewed.start_year + 1
        ).first()
    )
    if following is None:
        raise Refused(f"The operator hasn't opened {renewed.period + 1} yet.")
    if following.start_year <= renewed.start_year:
        raise Refused(f"A renewal is for a year after {renewed}.")
    summary = f"Started the draft as a renewal of {renewed}."
    return _copy(
        registration.in_force, year=following, renews=registration.in_force, by=by, summary=summary
    )


@transaction.atomic
def renew_all(registrations: Iterable[Registration], *, by: User) -> list[Registration]:
    """All of them, or none."""
    return [renew(each, by=by) for each in sorted(registrations, key=lambda each: each.resource_id)]


@transaction.atomic
def start_corrected_copy(registration: Registration, *, by: User) -> Registration:
    """A new draft with everything that a rejected or withdrawn registration said."""
    require(by, Ability.SUBMIT, registration.organisation)
    source = registration.submitted or registration.draft
    if not (registration.ended and source):
        raise Refused("Only a rejected or withdrawn registration can be copied.")
    summary = f"Started the draft as a corrected copy of registration {registration.pk}."
    return _copy(
        source, year=registration.planning_year, renews=registration.renews, by=by, summary=summary
    )


def _copy(
    source: Revision, *, year: PlanningYear, renews: Revision | None, by: User, summary: str
) -> Registration:
    drafting.require_registrable(programmes.of(source.registration), year)
    # Locked, so that a double click makes one copy.
    resource = Resource.objects.select_for_update(no_key=True).get(
        pk=source.registration.resource_id
    )
    if (
        resource.registrations.filter(planning_year=year)
        .exclude(status__in=Registration.ENDED)
        .exists()
    ):
        raise Conflict(f"{source.name} already has a registration for {year}.")
    copy = resource.registrations.create(
        organisation_id=resource.organisation_id,
        planning_year=year,
        name=source.name,
        renews=renews,
    )
    drafting.open_draft(copy, source=source)
    copy.save(update_fields=["draft"])
    history.record(copy, by=by, action="start", summary=summary, private=True)
    return copy
