"""How much of each season's meter data each asset has."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from core.rows import LazyRows
from metering import coverage
from metering.models import Meter
from registrations import programmes
from registrations.case import Case
from registrations.memory import remembered
from rulebook.periods import Period, Season


class AssetCoverage(NamedTuple):
    asset_id: int
    name: str
    meter_id: int
    meter_number: str
    shares: dict[Season, float]


def by_asset(case: Case) -> Sequence[AssetCoverage]:
    """Those with the least come first."""
    periods = programmes.of(case.registration).load_periods(case)
    return LazyRows(_meters_by_coverage(case, periods), partial(_rows, case, periods))


@remembered
def _meters_by_coverage(case: Case, periods: dict[Season, Period]) -> list[int]:
    shares = _shares(case, periods, case.assets.values("meter")).values()
    return sorted(
        case.assets.values_list("meter", flat=True),
        key=lambda meter: min((each.get(meter, 0) for each in shares), default=0),
    )


def _shares(case: Case, periods: dict[Season, Period], ids: Any) -> dict[Season, dict[int, float]]:
    """Of those meters at least."""
    if case.memory_mark is None and not case.has_lost_accounts:  # the checks need all of these
        return {season: case.coverage(season, period) for season, period in periods.items()}
    meters = Meter.objects.filter(pk__in=ids)
    return {season: coverage.of(meters, period) for season, period in periods.items()}


def _rows(case: Case, periods: dict[Season, Period], ids: Sequence[int]) -> list[AssetCoverage]:
    shares = _shares(case, periods, ids)
    found = {
        meter: AssetCoverage(
            pk, name, meter, number, {each: shares[each][meter] for each in shares}
        )
        for pk, name, meter, number in case.assets.filter(meter__in=ids).values_list(
            "pk", "name", "meter", "meter__number"
        )
    }
    return [found[meter] for meter in ids if meter in found]
