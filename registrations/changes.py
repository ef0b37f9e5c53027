"""How one revision's assets differ from another's."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from django.db.models import Exists, Field, OuterRef, QuerySet, Value
from django.db.models.functions import Coalesce
from django.utils.text import capfirst

from registrations.models import Asset, Revision
from rulebook import wording

# An asset with another account or meter is another asset, whatever row it was typed into.
_IDENTITY = ("account_key", "meter_id")


@dataclass(frozen=True)
class AssetChanges:
    added: QuerySet[Asset]
    removed: QuerySet[Asset]
    # As they are now.
    changed: QuerySet[Asset]

    def by_kind(self) -> dict[str, QuerySet[Asset]]:
        return {"added": self.added, "removed": self.removed, "changed": self.changed}

    def __bool__(self) -> bool:
        return self.added.exists() or self.removed.exists() or self.changed.exists()


def of_assets(revision: Revision, *, since: Revision) -> AssetChanges:
    stated = ["reduction" if name == "reduction_mw" else name for name in Asset.STATED]
    kept = _comparable(revision).filter(_has_match(since, _IDENTITY))
    return AssetChanges(
        added=added_assets(revision, since=since),
        removed=added_assets(since, since=revision),
        changed=kept.exclude(_has_match(since, stated)),
    )


@dataclass(frozen=True)
class AssetChange:
    kind: str
    asset: Asset
    differences: list[str]


def asset_by_asset(revision: Revision, *, since: Revision) -> list[AssetChange]:
    found = of_assets(revision, since=since)
    before = since.assets.filter(meter__in=found.changed.values("meter")).select_related("meter")
    was = {asset.meter_id: asset for asset in before}
    return [
        AssetChange(
            kind, asset, differences(asset, was=was[asset.meter_id]) if kind == "changed" else []
        )
        for kind, assets in found.by_kind().items()
        for asset in assets
    ]


def differences(asset: Asset, *, was: Asset) -> list[str]:
    """What was restated of one asset, in words."""
    fields = [Asset._meta.get_field(name.removesuffix("_id")) for name in Asset.STATED]
    return [
        f"{capfirst(field.verbose_name)}: from {_shown(old)} to {_shown(new)}"
        for field in fields
        if isinstance(field, Field)
        and (old := getattr(was, field.name)) != (new := getattr(asset, field.name))
    ]


def _shown(value: object) -> str:
    return wording.number(value) if isinstance(value, Decimal) else str(value or "none")


def added_assets(revision: Revision, *, since: Revision) -> QuerySet[Asset]:
    return _comparable(revision).exclude(_has_match(since, _IDENTITY))


def _has_match(other: Revision, fields: Sequence[str]) -> Exists:
    return Exists(_comparable(other).filter(**{name: OuterRef(name) for name in fields}))


def _comparable(revision: Revision) -> QuerySet[Asset]:
    # In SQL one null doesn't equal another.
    field = Asset._meta.get_field("reduction_mw")
    reduction = Coalesce("reduction_mw", Value(0), output_field=field)
    return (
        Asset.objects.filter(revision=revision)
        .select_related("meter")
        .annotate(reduction=reduction)
    )
