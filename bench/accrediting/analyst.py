"""The same figures by plain pandas over a row per reading. It shares no rule with the portal."""

import shutil
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import pandas as pd
import psycopg

from bench.accrediting import loads

# Each season's months, MISO's peak with its hour ending, and its Resource Adequacy Hours.
SEASONS = {
    "summer": ([6, 7, 8], "2025-07-29", 17, [*range(14, 21)]),
    "fall": ([9, 10, 11], "2024-09-19", 17, [*range(14, 21)]),
    "winter": ([12, 1, 2], "2025-01-21", 20, [*range(8, 13), *range(19, 23)]),
    "spring": ([3, 4, 5], "2025-05-15", 17, [*range(14, 22)]),
}


def from_a_file(path: Path) -> tuple[float, dict[str, float]]:
    return _timed(lambda: pd.read_csv(path, parse_dates=["start"]))


def from_the_database(path: Path, *, url: str) -> tuple[float, dict[str, float]]:
    """Filling the table isn't timed."""
    with psycopg.connect(url) as connection, warnings.catch_warnings():
        warnings.filterwarnings("ignore", "pandas only supports SQLAlchemy")
        connection.execute(
            "CREATE TEMPORARY TABLE reading (resource int, meter text, start timestamp, mw float8)"
        )
        with (
            connection.cursor().copy("COPY reading FROM STDIN (FORMAT csv, HEADER)") as copy,
            path.open("rb") as file,
        ):
            shutil.copyfileobj(file, copy)
        return _timed(lambda: pd.read_sql("SELECT * FROM reading", connection))  # type: ignore[call-overload]


def _timed(read: Callable[[], pd.DataFrame]) -> tuple[float, dict[str, float]]:
    start = time.perf_counter()
    capacity_mw = _accredit(read())
    return time.perf_counter() - start, capacity_mw


def _accredit(readings: pd.DataFrame) -> dict[str, float]:
    readings["day"], readings["ending"] = readings.start.dt.normalize(), readings.start.dt.hour + 1
    start, end = (
        readings[readings.start == at.tz_localize(None)].groupby("resource").mw.sum()
        for at in (loads.TEST_START, loads.TEST_END)
    )
    found = {}
    for season, (months, peak_day, peak_hour, tight_hours) in SEASONS.items():
        rows = readings[readings.start.dt.month.isin(months)]
        # No MISO holiday falls within five business days of these peaks.
        days = pd.bdate_range(pd.Timestamp(peak_day) - pd.offsets.BDay(5), periods=11)
        window = rows[rows.day.isin(days) & rows.ending.between(peak_hour - 2, peak_hour + 2)]
        by_meter = (
            window.groupby(["resource", "meter", "day"])
            .mw.max()
            .groupby(["resource", "meter"])
            .mean()
        )
        hourly = rows.groupby(["resource", "start", "ending"]).mw.sum().reset_index()
        totals = hourly.groupby("resource").mw
        maximum = (totals.mean() + 2 * totals.std()).clip(upper=totals.max())
        required = (0.8 * maximum).clip(
            upper=hourly[hourly.ending.isin(tight_hours)].groupby("resource").mw.max()
        )
        shortfall = (required - start).clip(lower=0) + (end - loads.LEVEL_MW).clip(lower=0)
        capacity = (by_meter.groupby("resource").sum() - loads.LEVEL_MW - shortfall).clip(lower=0)
        found |= {f"{resource} {season}": float(mw) for resource, mw in capacity.items()}
    return found
