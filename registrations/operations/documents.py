"""A draft's documents."""

from collections.abc import Collection
from dataclasses import asdict
from datetime import date
from typing import Any, TypeVar
from uuid import UUID

from django.core.exceptions import ValidationError
from django.core.files import File

from core.errors import Conflict
from participants.models import User
from registrations import files, programmes
from registrations.findings import listed
from registrations.models import Document, Registration, Revision, StoredFile
from registrations.operations.drafting import editing
from rulebook.periods import Season

S = TypeVar("S", bound=StoredFile)


def attach(
    registration: Registration,
    *,
    by: User,
    kind: str,
    file: "File[Any]",
    meter_numbers: Collection[str] = (),
    seasons: Collection[str] = (),
    valid_until: date | None = None,
) -> Document:
    """With no meters or seasons named, it covers them all."""
    if kind not in {each.key for each in programmes.of(registration).document_kinds}:
        raise ValidationError({"kind": "Choose one of this programme's kinds of document."})
    with editing(registration, by=by, version=None, summary=f"Attached {file.name}.") as draft:
        document = Document(
            revision=draft,
            kind=kind,
            asset_keys=_asset_keys(draft, meter_numbers),
            seasons=[season.value for season in Season if season in seasons],
            valid_until=valid_until,
        )
        return store(document, by=by, file=file)


def replace(document: Document, *, by: User, file: "File[Any]") -> Document:
    """A new version, covering what the old one did. The old one can still be downloaded."""
    summary = f"Replaced {document} with {file.name}."
    with editing(document.revision.registration, by=by, version=None, summary=summary) as draft:
        _require_current(document, draft)
        draft.documents.filter(key=document.key).update(superseded=True)
        successor = Document(
            revision=draft,
            key=document.key,
            version=document.version + 1,
            kind=document.kind,
            asset_keys=document.asset_keys,
            seasons=document.seasons,
            valid_until=document.valid_until,
        )
        return store(successor, by=by, file=file)


def remove(document: Document, *, by: User) -> None:
    """With its earlier versions. The files stay, since submitted revisions may share them."""
    summary = f"Removed {document}."
    with editing(document.revision.registration, by=by, version=None, summary=summary) as draft:
        _require_current(document, draft)
        draft.documents.filter(key=document.key).delete()


def store(document: S, *, by: User, file: "File[Any]") -> S:
    """Fill in a new document from its file, and save both."""
    for name, value in asdict(files.inspect(file)).items():
        setattr(document, name, value)
    document.name, document.file, document.uploaded_by = str(file.name)[-255:], file, by
    document.clean_fields(exclude=["file"])
    document.save()
    return document


def _asset_keys(draft: Revision, meter_numbers: Collection[str]) -> list[UUID] | None:
    keys = dict(
        draft.assets.filter(meter__number__in=meter_numbers).values_list("meter__number", "key")
    )
    if unknown := sorted(set(meter_numbers) - keys.keys()):
        raise ValidationError({"meter_numbers": f"No asset has the meter {listed(unknown)}."})
    return list(keys.values()) or None


def _require_current(document: Document, draft: Revision) -> None:
    if not draft.documents.filter(pk=document.pk, superseded=False).exists():
        raise Conflict("That document has been replaced or removed, or isn't in the draft.")
