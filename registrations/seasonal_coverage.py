"""How much of each season's meter data each asset has."""

from typing import NamedTuple

from metering import coverage
from metering.models import Meter
from registrations import programmes
from registrations.case import Case
from rulebook.periods import Season


class AssetCoverage(NamedTuple):
    """Plain values, since 50,000 model instances take seconds to make."""

    asset_id: int
    name: str
    meter_id: int
    meter_number: str
    shares: dict[Season, float]


def by_asset(case: Case) -> list[AssetCoverage]:
    """Those with the least come first."""
    meters = Meter.objects.filter(pk__in=case.assets.values("meter"))
    periods = programmes.of(case.registration).load_periods(case)
    shares = {season: coverage.of(meters, period) for season, period in periods.items()}
    rows = (
        AssetCoverage(pk, name, meter, number, {each: shares[each][meter] for each in shares})
        for pk, name, meter, number in case.assets.values_list(
            "pk", "name", "meter", "meter__number"
        )
    )
    return sorted(rows, key=lambda row: min(row.shares.values(), default=0))
