"""A draft's assets from a spreadsheet: every row, or none."""

from dataclasses import asdict
from typing import Any

from django.core.exceptions import PermissionDenied
from django.core.files import File

from core import jobs
from core.errors import Conflict, Refused
from core.models import Job
from metering.batches import batched
from metering.models import Meter
from metering.operations import meters_for
from participants.models import User
from participants.queries import Ability, require
from registrations import asset_list, programmes, sheets
from registrations.models import Asset, AssetImport, Registration, Revision
from registrations.operations import batches
from registrations.operations.drafting import editing_assets, require_draft
from registrations.operations.locking import locked


def start(
    registration: Registration, *, by: User, file: "File[Any]", replace: bool = False
) -> AssetImport:
    require(by, Ability.SUBMIT, registration.organisation)
    if not (programme := programmes.of(registration)).has_assets:
        raise Refused(f"A {programme.name} has no assets.")
    sheets.require_size(file)
    with locked(registration) as fresh:
        started = require_draft(fresh).imports.create(
            file=file, name=str(file.name)[-255:], replace=replace, uploaded_by=by
        )
        started.job = jobs.enqueue(
            "registrations.tasks.import_assets",
            owner=fresh.organisation_id,
            import_id=started.pk,
        )
        started.save(update_fields=["job"])
    return started


def complete(job: Job, asset_import: AssetImport) -> None:
    """A worker's part."""
    programme = programmes.of(asset_import.revision.registration)
    aliases = {**asset_list.ALIASES, **programme.asset_aliases}
    with asset_import.file.open() as file:
        checked = sheets.read(
            file, asset_list.AssetRow(programme), name=asset_import.name, aliases=aliases
        )
    jobs.report_progress(job, 0.5)
    asset_import.ignored_headings = checked.ignored_headings
    asset_import.errors = [asdict(error) for error in sorted(checked.errors)]
    if not checked.errors:
        given = {"meter_number", *checked.headings}
        rows = [{name: row[name] for name in given} for row in checked.valid.values()]
        registration, summary = asset_import.revision.registration, f"Imported {asset_import.name}."
        try:
            with editing_assets(
                registration, by=asset_import.uploaded_by, version=None, summary=summary
            ) as draft:
                if draft != asset_import.revision:
                    raise Conflict("The draft that this file was meant for is gone.")
                _write(asset_import, draft, rows)
        except PermissionDenied as denial:
            raise Refused(str(denial)) from denial
    asset_import.save()


def _write(asset_import: AssetImport, draft: Revision, rows: list[dict[str, Any]]) -> None:
    """A column that the file lacks leaves what an asset already has."""
    sites = {row["meter_number"]: row["name"] for row in rows}
    meters = meters_for(organisation=draft.registration.organisation, sites=sites)
    unnamed = {asset.meter_id: asset for asset in draft.assets.all()}
    programme = programmes.of(draft.registration)
    fields = [
        name for name in asset_list.as_stored(programme, rows[0], held={}) if name != "meter_number"
    ]
    written = []
    for given in rows:
        meter = meters[given.pop("meter_number")]
        existing = unnamed.pop(meter.pk, None)
        row = asset_list.as_stored(programme, given, held=existing.details if existing else {})
        if existing is None:
            asset_import.added += 1
        elif any(getattr(existing, name) != value for name, value in row.items()):
            asset_import.changed += 1
        else:
            continue
        written.append(Asset(revision=draft, meter=meter, **row))
    batches.tell_the_planner(Meter, written=len(written))
    batches.write(
        Asset,
        written,
        update_conflicts=True,
        unique_fields=["revision", "meter"],
        update_fields=fields,
    )
    if asset_import.replace:
        asset_import.removed = len(unnamed)
        for ids in batched((asset.pk for asset in unnamed.values()), batches.BATCH):
            Asset.objects.filter(pk__in=ids).delete()
