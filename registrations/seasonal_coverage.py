"""How much of each season's meter data each asset has."""

from dataclasses import dataclass

from metering import coverage
from metering.models import Meter
from registrations import programmes
from registrations.case import Case
from registrations.models import Asset
from rulebook.periods import Season


@dataclass(frozen=True)
class AssetCoverage:
    asset: Asset
    shares: dict[Season, float]

    @property
    def least(self) -> float:
        return min(self.shares.values(), default=0)


def by_asset(case: Case) -> list[AssetCoverage]:
    """Those with the least come first."""
    meters = Meter.objects.filter(pk__in=case.assets.values("meter"))
    periods = programmes.of(case.registration).load_periods(case)
    shares = {season: coverage.of(meters, period) for season, period in periods.items()}
    rows = (
        AssetCoverage(asset, {season: shares[season][asset.meter_id] for season in shares})
        for asset in case.assets.select_related("meter")
    )
    return sorted(rows, key=lambda row: row.least)
