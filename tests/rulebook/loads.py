"""Loads for tests of the rules."""

from datetime import datetime

import numpy as np

from rulebook.load import Load
from rulebook.miso.calendar import MARKET_ZONE


def est(text):
    return datetime.fromisoformat(text).replace(tzinfo=MARKET_ZONE)


def load(meter, start, mw, *, minutes=60):
    """Readings from an EST time onward, with None for one that is missing."""
    mw = np.array(mw, dtype=float)
    return Load(meter, int(est(start).timestamp()), minutes * 60, mw, np.zeros(len(mw), np.uint8))


def by_meter(*loads):
    return {each.meter: each for each in loads}
