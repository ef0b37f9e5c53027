"""The readings behind a stored calculation, ready for a chart."""

from collections.abc import Collection
from math import gcd

import numpy as np

from core.models import Calculation
from metering import blocks
from rulebook.load import HOUR_SECONDS, Load
from rulebook.periods import Period


def total_behind(
    calculation: Calculation, period: Period, *, meters: Collection[str] | None = None
) -> Load:
    """The summed load as the calculation saw it, whatever has been uploaded since."""
    pinned = {
        meter: ids
        for meter, ids in calculation.readings.items()
        if meters is None or meter in meters
    }
    loads = blocks.loads(pinned).values()
    slot = gcd(*(load.slot_seconds for load in loads))
    parts = [load.refined(slot).between(period.start, period.end) for load in loads]
    return Load(
        "Total",
        parts[0].first_epoch,
        slot,
        np.sum([part.mw for part in parts], axis=0),
        parts[0].marks,
    )


def hourly(load: Load) -> Load:
    mw = load.hourly(load.start, load.end)
    return Load(load.meter, load.first_epoch, HOUR_SECONDS, mw, np.zeros(len(mw), np.uint8))
