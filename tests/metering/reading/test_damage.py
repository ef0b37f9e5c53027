"""However a file is damaged, it gives readings or a reason."""

import re
from contextlib import suppress
from random import Random
from textwrap import dedent

import numpy as np
import pytest

from metering.reading import Unreadable
from tests.metering.reading import saving
from tests.metering.reading.feeds import feed, hours, stream
from tests.metering.reading.seen import table
from tests.metering.reading.test_containers import FILES
from tests.metering.reading.test_utility_layouts import LAYOUTS

DAY = ",".join(str(10 + n % 7) for n in range(24))
HOURS_ENDING = ",".join(f"HE{n}" for n in range(1, 26))
SOUND = [
    *(dedent(text).encode() for *_, text in LAYOUTS.values()),
    *(FILES[kind] for kind in ("utf-16", "xlsx", "xls", "html", "gzip", "zip")),
    feed(stream(hours([1, 2, 3])), stream(hours([4, 5]), number=2, flowDirection=19)).encode(),
    f"kWh\nDate,{HOURS_ENDING}\n3/9/2025,{DAY}\n11/2/2025,{DAY},5\n11/13/2025,{DAY}\n".encode(),
    f"100,NEM12,\n200,NMI0000001,E1,1,E1,N1,7,kWh,60,\n300,20250714,{DAY},V\n400,1,2,S\n".encode(),
    saving.text(
        [["Start", "End", "kW"], *([f"11/2/25 {n}:00", f"{n + 1}:00", 3] for n in (0, 1, 1))]
    ),
    table("Date,Hour,Minute,kW", [("20250309", n // 2, n % 2 * 30, n) for n in range(9)]).encode(),
]
SPLINTERS = [
    *(b"", b'"', b",", b";", b"\n", b"\0", b"\xff", b"-", b".", b":", b"<", b"0", b"-1", b"24:00"),
    *(b"1e999", b"inf", b"9" * 25, b"1970-01-01", b"2099-12-31", b"Total", b"kW", "²٣".encode()),
]


def damaged(seed):
    random = Random(seed)
    content = random.choice(SOUND)
    for _ in range(random.randint(1, 3)):
        pieces = re.split(
            random.choice([rb"(\d+)", rb"([,;\n])", rb"(?<=\n)", rb"(?s)(.)"]), content
        )
        at = random.randrange(len(pieces))
        match random.choice(["cut short", "repeated", "moved", "replaced", "replaced"]):
            case "cut short":
                del pieces[at:]
            case "repeated":
                pieces[at] *= 2
            case "moved":
                pieces.insert(random.randrange(len(pieces)), pieces.pop(at))
            case "replaced":
                pieces[at] = random.choice(SPLINTERS)
        content = b"".join(pieces)
    return content


def check(read, seed):
    with suppress(Unreadable):
        for channel in read(damaged(seed), unit="kWh").channels:
            assert np.isfinite(channel.mw).all()
            assert channel.mw.min() >= 0
            assert 60 <= channel.length_seconds.min() <= channel.length_seconds.max() <= 3600
            assert (np.diff(channel.start_epoch) >= channel.length_seconds[:-1]).all()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("first_seed", range(0, 600, 100))
def test_a_damaged_file_gives_sound_readings_or_a_reason(read, first_seed):
    for seed in range(first_seed, first_seed + 100):
        check(read, seed)
