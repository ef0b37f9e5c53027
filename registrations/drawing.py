"""The readings behind a stored calculation, ready for a chart."""

from collections.abc import Collection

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
    return blocks.total_of(pinned, period)


def hourly(load: Load) -> Load:
    mw = load.hourly(load.start, load.end)
    return Load(load.meter, load.first_epoch, HOUR_SECONDS, mw, np.zeros(len(mw), np.uint8))
