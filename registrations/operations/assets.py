"""A draft's assets, one at a time."""

from typing import Any

from django.core.exceptions import ValidationError

from core.errors import Conflict
from metering.operations import meters_for
from participants.models import User
from registrations.models import Asset, Registration, Revision
from registrations.operations.drafting import editing


def add(
    registration: Registration,
    *,
    by: User,
    meter_number: str,
    version: int | None = None,
    **fields: Any,
) -> Asset:
    summary = f"Added the asset with meter {meter_number}."
    with editing(registration, by=by, version=version, summary=summary) as draft:
        return _save(Asset(revision=draft, **fields), meter_number=meter_number)


def change(asset: Asset, *, by: User, version: int | None = None, **fields: Any) -> Asset:
    summary = f"Changed the asset {asset}."
    with editing(asset.revision.registration, by=by, version=version, summary=summary) as draft:
        asset = _in_draft(asset, draft)
        meter_number = fields.pop("meter_number", asset.meter.number)
        for name, value in fields.items():
            setattr(asset, name, value)
        return _save(asset, meter_number=meter_number)


def remove(asset: Asset, *, by: User, version: int | None = None) -> None:
    summary = f"Removed the asset {asset}."
    with editing(asset.revision.registration, by=by, version=version, summary=summary) as draft:
        _in_draft(asset, draft).delete()


def _in_draft(asset: Asset, draft: Revision) -> Asset:
    if found := draft.assets.filter(pk=asset.pk).first():
        return found
    raise Conflict("That asset is no longer in the draft.")


def _save(asset: Asset, *, meter_number: str) -> Asset:
    organisation = asset.revision.registration.organisation
    asset.clean_fields(exclude=["meter", "account_key"])
    asset.meter = meters_for(organisation=organisation, sites={meter_number: asset.name})[
        meter_number
    ]
    if other := asset.revision.assets.filter(meter=asset.meter).exclude(pk=asset.pk).first():
        message = f"{other} already has that meter, and its load can't count twice."
        raise ValidationError({"meter_number": message})
    asset.save()
    asset.refresh_from_db()
    return asset
