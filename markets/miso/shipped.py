"""The reference data that a new installation starts with. None of it is MISO's own posting."""

from datetime import date
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import DEFAULT_DB_ALIAS, transaction
from django.db.models import QuerySet

from markets.miso.models import MARKET
from rulebook.periods import Season

PUBLIC = "Compiled from public sources"
DERIVED = "Derived from public hourly load"

START_YEARS = [2025, 2026, 2027]
LBAS_BY_ZONE = {
    "1": ["DPC", "GRE", "MDU", "MP", "NSP", "OTP", "SMP"],
    "2": ["ALTE", "MGE", "MIUP", "UPPC", "WEC", "WPS"],
    "3": ["ALTW", "MEC", "MPW"],
    "4": ["AMIL", "CWLP", "GLH", "SIPC"],
    "5": ["AMMO", "CWLD"],
    "6": ["BREC", "CIN", "HE", "HMPL", "IPL", "NIPS", "SIGE"],
    "7": ["CONS", "DECO"],
    "8": ["EAI"],
    "9": ["CLEC", "EES", "LAFA", "LAGN", "LEPA"],
    "10": ["EMBA", "SME"],
}
PEAKS = [
    (date(2024, 8, 26), 17, "BPM-011 §4.2.7.4, Table 1"),
    (date(2024, 9, 19), 17, DERIVED),
    (date(2025, 1, 21), 20, DERIVED),
    (date(2025, 5, 15), 17, DERIVED),
    (date(2025, 7, 29), 17, DERIVED),
]


def install(*, apps: Apps = installed_apps, using: str = DEFAULT_DB_ALIAS, **kwargs: Any) -> None:
    """Fill only the empty tables, so that an upgrade never undoes the operator's work."""
    names = ["markets.PlanningYear", "markets.Zone"]
    names += ["markets_miso.LocalBalancingAuthority", "markets_miso.CoincidentPeak"]
    try:
        years, zones, lbas, peaks = (apps.get_model(name).objects.using(using) for name in names)
    except LookupError:  # migrated back to before these tables
        return
    years, zones = years.filter(market=MARKET), zones.filter(market=MARKET)
    with transaction.atomic(using):
        _fill(years, [{"market": MARKET, "start_year": year} for year in START_YEARS])
        _fill(zones, [_zone(code) for code in LBAS_BY_ZONE])
        _fill(
            lbas, [_lba(code, zone) for zone in zones for code in LBAS_BY_ZONE.get(zone.code, [])]
        )
        _fill(peaks, [_peak(*peak) for peak in PEAKS])


def _fill(table: QuerySet[Any], rows: list[dict[str, Any]]) -> None:
    if not table.exists():
        table.bulk_create(table.model(**row) for row in rows)


def _zone(code: str) -> dict[str, Any]:
    return {"market": MARKET, "code": code, "name": f"Zone {code}", "origin": PUBLIC}


def _lba(code: str, zone: object) -> dict[str, Any]:
    return {"code": code, "name": code, "zone": zone, "origin": PUBLIC}


def _peak(day: date, hour_ending: int, origin: str) -> dict[str, Any]:
    season = Season.containing(day).value
    return {"season": season, "day": day, "hour_ending": hour_ending, "origin": origin}
