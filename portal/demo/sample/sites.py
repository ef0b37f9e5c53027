"""Made-up customers, with hourly loads shaped like those of their kinds."""

import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from decimal import Decimal

import numpy as np
import pandas as pd
from django.core.files.base import ContentFile

from rulebook.load import Megawatts

HOURS = pd.date_range("2024-09-01", "2027-01-15", freq="h", inclusive="left")
# On these days every site curtails from 15:00 to 17:00.
TEST_DAYS = ["2025-08-12", "2026-04-21", "2026-07-14"]
# And on these, all but the unreliable.
EMERGENCY_DAYS = ["2026-08-05", "2026-08-19"]

_HOUR, _WEEKDAY = HOURS.hour.to_numpy(), HOURS.day_of_week.to_numpy() < 5
# From 0 in January to 1 in July, and from 0 before dawn to 1 in the afternoon.
_SUMMER = (1 - np.cos((HOURS.day_of_year.to_numpy() - 20) / 365 * 2 * np.pi)) / 2
_AFTERNOON = (1 - np.cos((_HOUR - 4) / 24 * 2 * np.pi)) / 2
_TESTING, _CALLED = (
    HOURS.normalize().isin(pd.to_datetime(days)) & (_HOUR >= 15) & (_HOUR < 17)
    for days in (TEST_DAYS, EMERGENCY_DAYS)
)


def plant() -> Megawatts:
    """Two shifts on weekdays."""
    return np.where(_WEEKDAY & (_HOUR >= 6) & (_HOUR < 22), 0.92, 0.42)


def cold_store() -> Megawatts:
    return np.asarray(0.55 + 0.25 * _SUMMER + 0.15 * _SUMMER * _AFTERNOON)


def shop() -> Megawatts:
    return np.where((_HOUR >= 7) & (_HOUR < 21), 0.62 + 0.33 * _SUMMER * _AFTERNOON, 0.34)


def pumps() -> Megawatts:
    """Hardest in the morning and the evening."""
    return np.asarray(0.72 + 0.12 * np.cos((_HOUR - 7) / 12 * 2 * np.pi) + 0.1 * _SUMMER)


def servers() -> Megawatts:
    return np.asarray(0.88 + 0.07 * _SUMMER * _AFTERNOON)


def homes() -> Megawatts:
    return np.asarray(0.22 + 0.12 * _AFTERNOON + 0.62 * _SUMMER**3 * _AFTERNOON**2)


@dataclass(frozen=True)
class Site:
    name: str
    shape: Callable[[], Megawatts]
    size_mw: float
    reliable: bool = True

    @property
    def number(self) -> int:
        return zlib.crc32(self.name.encode()) % 900_000 + 100_000

    @property
    def meter(self) -> str:
        return f"M{self.number}"

    def asset(self) -> dict[str, object]:
        return {
            "name": self.name,
            "account_number": f"00{self.number // 1000}-{self.number % 1000:03}",
            "meter_number": self.meter,
            "address": f"{self.number % 900 + 10} Sample Road, Exampleville",
            "reduction_mw": Decimal(f"{0.9 * self.size_mw:.2f}"),
            "epnode": f"EP{self.number}" if self.size_mw >= 4 else "",
        }

    def load_mw(self) -> Megawatts:
        random = np.random.default_rng(self.number)
        by_day = np.repeat(random.normal(1, 0.03, len(HOURS) // 24), 24)
        return np.asarray(
            self.size_mw
            * np.where(_TESTING | (_CALLED & self.reliable), 0.15, self.shape())
            * by_day
            * random.normal(1, 0.02, len(HOURS))
        )


def meter_file(sites: Sequence[Site], *, first: str, until: str) -> ContentFile[bytes]:
    """As a utility might give it: a column for each meter, under a title that has the zone."""
    table = pd.DataFrame({site.meter: site.load_mw() * 1000 for site in sites}, index=HOURS)
    table = table[(table.index >= first) & (table.index < until)].round(1)
    title = "Made-up interval data\nUnit: kW\nTime zone: EST\n\n"
    rows = table.set_axis(table.index.astype(str)).to_csv(index_label="Interval start")
    return ContentFile((title + rows).encode(), name=f"sample-{first}-to-{until}.csv")


STEEL = [Site("Riverbend Steel, melt shop", plant, 12)]
COLD_STORES = [
    Site(f"Polar Cold Storage, {town}", cold_store, mw, reliable=town != "Ashby")
    for town, mw in [("Ashby", 1.4), ("Benton", 0.9), ("Carver", 1.1)]
]
NEW_COLD_STORE = Site("Polar Cold Storage, Dalton", cold_store, 1.6)
GROCERS = [
    Site(f"Harvest Grocers, store {number}", shop, 0.3 + number / 50) for number in range(1, 5)
]
CEMENT = [Site("Bluff Cement, grinding mill", plant, 3.5)]
PAPER = [Site("Cedar Paper, machine 2", plant, 2.8)]
QUARRY = [Site("Granite Ridge Quarry", plant, 1.2)]
DATA_CENTRE = [Site("Meridian Data Centre", servers, 2.4)]
FOUNDRY = [Site("Oakfield Foundry", plant, 1.9)]
BAKERY = [Site("Sunrise Bakery", plant, 0.6)]
GLASS = [Site("Clearwater Glass", servers, 1.5)]
WATER = [Site("Riverton Water, intake", pumps, 2.2), Site("Riverton Water, high lift", pumps, 1.3)]
SMELTER = [Site("Eastport Smelter", servers, 32)]
HOMES = [Site(f"Cool Homes, feeder {number}", homes, 1.8) for number in (1, 2)]
CAMPUS = [Site("Riverton College", shop, 1.7)]
PLASTICS = [Site("Fairview Plastics", plant, 1.6)]
