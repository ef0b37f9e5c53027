"""Two plants' readings, with what each should earn for Summer 2026 at a level of 0.02 MW.

Both have a full test on 2025-08-14 from 11:00 to 12:45, a short one on 2025-08-12 from 20:15 to
21:30, and readings that run past January 2026.
"""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta

from tests.shared import SHARED, shared_path
from tests.support.clock import moment

STEEL_FILE = "files/steel-plant-redated.csv"
QUARTER = timedelta(minutes=15)


@dataclass(frozen=True, kw_only=True)
class Plant:
    meter: str
    readings: Callable[[], bytes]
    peak_contribution: str
    required_start: str
    accredited: str
    shortfall: str
    accredited_when_short: str
    reduction: str


def _made_up_readings():
    """0.5 MW from 08:00 to 20:00 and 0.1 MW otherwise, but for the tests' starts and ends."""
    unusual = {
        moment("2025-08-14 11:00"): 0.6,
        moment("2025-08-14 11:15"): 0.3,
        moment("2025-08-14 12:45"): 0.01,
        moment("2025-08-12 20:15"): 0.35,
        moment("2025-08-12 21:30"): 0.03,
    }
    first, until = moment("2025-06-01"), moment("2026-02-01")
    starts = (first + number * QUARTER for number in range((until - first) // QUARTER))
    rows = (
        f"KILN-1,{at.isoformat()},{unusual.get(at, 0.5 if 8 <= at.hour < 20 else 0.1)}"
        for at in starts
    )
    return "\n".join(["meter,interval_start,mw", *rows]).encode()


MADE_UP = Plant(
    meter="KILN-1",
    readings=_made_up_readings,
    peak_contribution="0.5",
    # 80% of the highest hour, 0.5, which is under the cutoff of about 0.3 + 2 * 0.2.
    required_start="0.4",
    accredited="0.48",
    # It starts 0.05 too low and ends 0.01 too high.
    shortfall="0.06",
    accredited_when_short="0.42",
    reduction="0.59",
)

STEEL = Plant(
    meter="STEEL-1",
    readings=lambda: shared_path(STEEL_FILE).read_bytes(),
    peak_contribution="0.292705",
    required_start="0.269902",
    accredited="0.272705",
    shortfall="0.068742",
    # 0.29270455 - 0.02 - 0.06874236. Rounding each to the watt first would give one watt more.
    accredited_when_short="0.203962",
    reduction="0.48688",
)

AT_HAND = STEEL if (SHARED / STEEL_FILE).exists() else MADE_UP
