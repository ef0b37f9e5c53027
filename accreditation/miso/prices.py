"""Auction prices: those that a new installation starts with, and the latest before a year."""

from decimal import Decimal
from typing import Any

from django.apps import apps as installed_apps
from django.apps.registry import Apps
from django.db import DEFAULT_DB_ALIAS

from accreditation.miso.models import Price
from markets.miso.models import MARKET
from markets.miso.shipped import PUBLIC
from markets.models import PlanningYear
from rulebook.periods import Season

# In $/MW-day, by the year's start: each season's price, then the zones where one differed.
SHIPPED = {2025: ["666.50", "91.60", "33.20", "69.88"], 2026: ["424.30", "33.92", "35.97", "7.61"]}
BY_ZONE = {
    (2025, Season.FALL): {"8": "74.09", "9": "74.09", "10": "74.09"},
    (2026, Season.SUMMER): {"8": "384.10", "9": "412.10", "10": "384.10"},
}


def latest_before(year: PlanningYear, *, zone_id: int) -> list[Price]:
    """The zone's prices in the last earlier auction that has any."""
    earlier = Price.objects.filter(zone=zone_id, planning_year__start_year__lt=year.start_year)
    last = (
        earlier.order_by("planning_year__start_year").values_list("planning_year", flat=True).last()
    )
    return (
        list(earlier.filter(planning_year=last).select_related("planning_year", "zone"))
        if last
        else []
    )


def install(*, apps: Apps = installed_apps, using: str = DEFAULT_DB_ALIAS, **kwargs: Any) -> None:
    """Only into an empty table, so that an upgrade never undoes the operator's work."""
    names = ["accreditation_miso.Price", "markets.PlanningYear", "markets.Zone"]
    try:
        prices, years, zones = (apps.get_model(name).objects.using(using) for name in names)
    except LookupError:  # migrated back to before these tables
        return
    if not prices.exists():
        prices.bulk_create(
            prices.model(
                planning_year=year,
                zone=zone,
                season=season,
                per_mw_day=Decimal(
                    BY_ZONE.get((year.start_year, season), {}).get(zone.code, price)
                ),
                origin=PUBLIC,
            )
            for year in years.filter(market=MARKET, start_year__in=SHIPPED)
            for zone in zones.filter(market=MARKET)
            for season, price in zip(Season, SHIPPED[year.start_year], strict=True)
        )
