"""Starting a draft, and the frame that every edit to one runs in."""

from collections.abc import Collection, Iterator, Mapping
from contextlib import contextmanager
from typing import Any, TypeVar
from uuid import uuid4

from django.core.exceptions import ValidationError
from django.db import transaction
from django.db.models import Max, Model, Q, QuerySet

from core import clock, history
from core.errors import Conflict, Refused
from markets.models import PlanningYear
from participants.models import Organisation, User
from participants.queries import Ability, require
from registrations import programmes, signals
from registrations.models import Document, Registration, Resource, Revision
from registrations.operations import assessing, batches
from registrations.operations.locking import locked, save_changed
from registrations.programmes import Programme

M = TypeVar("M", bound=Model)


@transaction.atomic
def start(
    *,
    by: User,
    organisation: Organisation,
    programme: Programme[Any],
    planning_year: PlanningYear,
    name: str,
) -> Registration:
    require(by, Ability.SUBMIT, organisation)
    if programme.market not in organisation.markets:
        raise Refused(f"{organisation} takes no part in the market of {programme.name}.")
    require_registrable(programme, planning_year)
    resource = Resource.objects.create(organisation=organisation, programme=programme.key)
    registration = Registration(
        resource=resource, organisation=organisation, planning_year=planning_year, name=name
    )
    registration.full_clean()
    registration.save()
    registration.draft = registration.revisions.create(number=1, name=name)
    registration.save(update_fields=["draft"])
    programme.begin(registration.draft)
    assessing.assess_now(registration.draft, cause="The draft was started")
    history.record(registration, by=by, action="start", summary="Started the draft.", private=True)
    return registration


def require_registrable(programme: Programme[Any], planning_year: PlanningYear) -> None:
    if planning_year.market != programme.market or not programme.registrable(
        planning_year, now=clock.now()
    ):
        raise Refused(f"{programme.name} isn't taking registrations for {planning_year}.")


@contextmanager
def editing(
    registration: Registration, *, by: User, version: int | None, summary: str
) -> Iterator[Revision]:
    """Gives the draft to change. Afterwards the change is recorded and the figures follow it."""
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration, version=version) as fresh:
        draft = require_draft(fresh)
        yield draft
        save_changed(fresh)
        history.record(fresh, by=by, action="edit", summary=summary, private=True)
        assessing.reassess(draft, cause="The draft was edited")
    registration.refresh_from_db()


@contextmanager
def editing_assets(
    registration: Registration, *, by: User, version: int | None, summary: str
) -> Iterator[Revision]:
    """The same, and pages forget what they have remembered of the assets."""
    with editing(registration, by=by, version=version, summary=summary) as draft:
        yield draft
        draft.assets_mark = uuid4()
        draft.save(update_fields=["assets_mark"])


def require_draft(registration: Registration) -> Revision:
    if registration.status not in Registration.EDITABLE or registration.draft is None:
        status = registration.get_status_display().lower()
        raise Conflict(f"This registration is {status}, so it can't be edited.")
    registration.draft.registration = registration
    return registration.draft


def describe(
    draft: Revision, *, name: str | None = None, seasons: Collection[str] | None = None
) -> None:
    """Call it within `editing`. Reviewers see a new name only once it is submitted."""
    if name is not None:
        draft.name = name
    if seasons is not None:
        offered = programmes.of(draft.registration).seasons
        if not set(seasons) <= set(offered):
            raise ValidationError({"seasons": f"The seasons are {', '.join(offered)}."})
        draft.seasons = [season.value for season in offered if season in seasons]
    draft.clean_fields()
    draft.save(update_fields=["name", "seasons"])
    if draft.registration.submitted_id is None:
        draft.registration.name = draft.name


def open_draft(registration: Registration, *, source: Revision) -> Revision:
    """Copy a revision, of this registration or another, as its draft. The caller saves it."""
    last = registration.revisions.aggregate(last=Max("number"))["last"] or 0
    draft = registration.revisions.create(
        number=last + 1,
        based_on=source if source.registration_id == registration.pk else None,
        name=source.name,
        seasons=source.seasons,
        is_amendment=registration.in_force_id is not None,
    )
    copy_rows(source.assets.all(), revision=draft)
    copy_rows(_documents_to_keep(source, registration), revision=draft)
    signals.revision_copied.send(Revision, source=source, target=draft)
    assessing.reassess(draft, cause=f"It was copied from revision {source.number}")
    registration.draft = draft
    return draft


def _documents_to_keep(source: Revision, registration: Registration) -> QuerySet[Document]:
    year = registration.planning_year
    if source.registration.planning_year == year:
        return source.documents.all()
    yearly = [kind.key for kind in programmes.of(registration).document_kinds if kind.yearly]
    still_valid = Q(valid_until__gte=year.period.first_day)
    return source.documents.filter(
        still_valid | Q(valid_until=None) & ~Q(kind__in=yearly), superseded=False
    )


def copy_rows(rows: QuerySet[M], **changes: object) -> None:
    copies = list(rows)
    for row in copies:
        row.pk, row._state.adding = None, True
        with_values(row, changes)
    batches.write(rows.model, copies)


def with_values(record: M, values: Mapping[str, Any]) -> M:
    for name, value in values.items():
        record._meta.get_field(name)  # a misspelt name would otherwise be lost in silence
        setattr(record, name, value)
    return record


def save_valid(record: M) -> M:
    record.full_clean()
    record.save()
    return record
