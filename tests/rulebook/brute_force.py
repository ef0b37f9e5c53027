"""Random meters, and every test on them found minute by minute, to hold the finders to."""

from datetime import timedelta
from itertools import accumulate
from math import gcd

import numpy as np

from rulebook.load import Load, Mark
from tests.rulebook.loads import est

ORIGIN = est("2025-08-04 20:00")


def at(minute):
    return (ORIGIN + timedelta(minutes=minute)).isoformat()


class Meter:
    """Two days of whole megawatts, so that ties are common and exact, with gaps and long reads."""

    def __init__(self, name, rng):
        self.name = name
        usual = rng.choice([5, 10, 15, 15, 30, 60])
        hours = [60 if rng.random() < 0.1 else usual for _ in range(rng.randint(40, 54))]
        lengths = [length for length in hours for _ in range(60 // length)]
        starts = accumulate(lengths, initial=60 * rng.randint(0, 2))
        self.readings = {
            start: (length, rng.randint(0, 12))
            for start, length in zip(starts, lengths, strict=False)
            if rng.random() > 0.05
        }
        self.by_minute = {
            minute: mw
            for start, (length, mw) in self.readings.items()
            for minute in range(start, start + length)
        }

    def load(self):
        slot = gcd(*(length for length, _ in self.readings.values()))
        minutes = range(min(self.by_minute), max(self.by_minute) + 1, slot)
        mw = np.array([self.by_minute.get(minute, np.nan) for minute in minutes], float)
        continued = [each in self.by_minute and each not in self.readings for each in minutes]
        marks = (np.array(continued) * Mark.CONTINUED).astype(np.uint8)
        return Load(self.name, int(ORIGIN.timestamp()) + 60 * minutes[0], 60 * slot, mw, marks)


def random_meters(rng):
    return [Meter(f"M{number}", rng) for number in range(rng.randint(1, 3))]


def end_loads(meters):
    """Each minute at which a test could end, with its end load."""
    for end in sorted(meters[0].readings):
        held = range(end, end + 15)
        if all(end in m.readings and all(each in m.by_minute for each in held) for m in meters):
            yield end, max(sum(m.by_minute[each] for m in meters) for each in held)


def on_different_days(ranked, *, notice):
    """The best five of some tests, each a tuple that begins with its end."""
    chosen = []
    for test in ranked:
        end = test[0]
        if all(at(end)[:10] != at(e)[:10] and abs(end - e) >= notice for e, *_ in chosen):
            chosen.append(test)
    return chosen[:5]
