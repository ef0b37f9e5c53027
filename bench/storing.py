"""Reading and storing a meter file, against a raw COPY of the same readings, a row each.

The yardstick is given every advantage: its rows are written out beforehand, in the primary key's
order and with their times already in UTC, so that only the COPY is timed.
"""

import json
import os
import sys
import time
from collections.abc import Iterator
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple
from unittest.mock import patch
from uuid import uuid4

import django
import psycopg

from bench import samples
from bench.figures import Figure, run
from portal.services import backing
from portal.services.folder import DataFolder

SCALE = 10
LARGE = SCALE * samples.METERS
ROUNDS = 2
CHUNK_BYTES = 1 << 20
TABLE = """
    CREATE TABLE reading (meter text, start timestamptz, kwh float8, PRIMARY KEY (meter, start))
"""


class Stored(NamedTuple):
    seconds: float
    peak_gigabytes: float


def measure(folder: Path) -> Iterator[Figure]:
    # A demo's folder takes no database from the environment, where a real one may be named.
    data = DataFolder.open(folder / "storing", purpose="demo")
    with (
        backing.claimed(data),
        backing.started(data) as services,
        patch.dict(os.environ, services.environment, LOADLEDGER_DEMO="0"),
    ):
        run([sys.executable, "-m", "django", "migrate"])
        rows = _rows_file(folder)
        # Taking turns, and the best of each, keeps a busy machine from favouring any.
        rounds = [
            (_copy(rows), _store(folder, meters=samples.METERS), _store(folder, meters=LARGE))
            for _ in range(ROUNDS)
        ]
    copy_seconds, usual, large = map(min, zip(*rounds, strict=True))
    yield Figure(
        label="A row per reading by COPY, over reading and storing",
        value=copy_seconds / usual.seconds,
        at_least=5,
        detail=f"{copy_seconds:.1f} s against {usual.seconds:.2f} s",
    )
    yield Figure(
        label=f"Reading and storing {SCALE} times as much",
        value=large.seconds / usual.seconds,
        at_most=12,
        detail=f"{large.seconds:.1f} s",
    )
    yield Figure(
        label="The worker's memory for that", value=large.peak_gigabytes, unit="GB", at_most=2
    )


def _rows_file(folder: Path) -> Path:
    path, interval = folder / "rows.tsv", timedelta(minutes=15)
    starts = [str(samples.FIRST_START + n * interval) for n in range(samples.READINGS_PER_METER)]
    with path.open("w") as file:
        for number in range(samples.METERS):
            meter, kwh = samples.meter_id(number), (samples.watt_hours(number) / 1000).tolist()
            rows = zip(starts, kwh, strict=True)
            file.write("".join([f"{meter}\t{start}\t{value}\n" for start, value in rows]))
    return path


def _copy(rows: Path) -> float:
    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as database:
        database.execute(TABLE)
        start = time.perf_counter()
        with rows.open("rb") as file, database.cursor().copy("COPY reading FROM STDIN") as copy:
            while chunk := file.read(CHUNK_BYTES):
                copy.write(chunk)
        seconds = time.perf_counter() - start
        database.execute("DROP TABLE reading")
    _settle()
    return seconds


def _settle() -> None:
    """Or the server would still be writing one thing out while the next is timed."""
    with psycopg.connect(os.environ["DATABASE_URL"], autocommit=True) as database:
        database.execute("CHECKPOINT")
    os.sync()


def _store(folder: Path, *, meters: int) -> Stored:
    """In a process of its own, so that its memory can be told."""
    worker = run([sys.executable, "-m", "bench.storing", samples.meter_file(folder, meters=meters)])
    _settle()
    seconds, readings = json.loads(worker.output)
    if readings != meters * samples.READINGS_PER_METER:
        raise RuntimeError(f"Only {readings:,} readings of {meters} meters were stored.")
    return Stored(seconds, worker.peak_gigabytes)


def _work(path: Path) -> tuple[float, int]:
    """Upload a file and do its job as a worker does. Gives the job's time and what it stored."""
    django.setup()
    from django.core.files import File
    from django.db.models import Sum

    from core import jobs
    from metering import operations
    from metering.reading import Answers
    from participants.models import Membership, Organisation, User

    name = uuid4().hex
    organisation = Organisation.objects.create(name=name, roles=["arc"], markets=["miso"])
    user = User.objects.create_user(f"{name}@example.org", name=name)
    organisation.memberships.create(user=user, role=Membership.Role.SUBMITTER)
    with path.open("rb") as file:
        answers = Answers(timezone=samples.TIMEZONE)
        upload = operations.upload(
            by=user, organisation=organisation, file=File(file), answers=answers
        )
    os.sync()  # the copy of the file, which the web server made, is no part of the job
    assert upload.job_id
    start = time.perf_counter()
    jobs.run(upload.job_id)
    seconds = time.perf_counter() - start
    upload.file.delete(save=False)
    stored = upload.blocks.filter(current=True).aggregate(readings=Sum("readings", default=0))
    return seconds, stored["readings"]


if __name__ == "__main__":
    print(json.dumps(_work(Path(sys.argv[1]))))
