"""Small meter files, and shortcuts for putting them through the real operations."""

from datetime import timedelta
from math import isnan

from django.core.files.uploadedfile import SimpleUploadedFile

from core import jobs
from core.models import Job
from metering import blocks, operations
from rulebook.periods import Period
from tests.support.clock import moment

START = "2025-07-01 00:00"


def period(start, end):
    return Period(moment(start), moment(end))


def rows(values, *, meter="M1", start=START, minutes=60):
    """A value of None leaves a gap."""
    times = (moment(start) + timedelta(minutes=minutes * n) for n in range(len(values)))
    return [
        f"{meter},{time.isoformat()},{value}"
        for time, value in zip(times, values, strict=True)
        if value is not None
    ]


def file(*lines, name="readings.csv", header="meter,interval_start,mw"):
    return SimpleUploadedFile(name, "\n".join([header, *lines, ""]).encode())


def plain(values, *, name="readings.csv", **where):
    return file(*rows(values, **where), name=name)


def bare(values, *, day="2025-07-21", meter="M1", name="bare.csv"):
    """Hourly readings with no unit and no time zone, and with no meter if that is None."""
    lines = [f"{day} {hour:02}:00,{value}" for hour, value in enumerate(values)]
    if meter is None:
        return file(*lines, name=name, header="Time,Value")
    return file(*(f"{meter},{line}" for line in lines), name=name, header="Meter,Time,Value")


def varied():
    """Two days whose hours count up from 1 MW, with a gap, a placeholder, estimates and export."""
    delivered = [{5: None, 20: -99999}.get(hour, hour + 1) for hour in range(48)]
    lines = [
        f"{line},delivered,{'estimated' if line.endswith((',11', ',12')) else 'actual'}"
        for line in rows(delivered)
    ]
    received = [f"{line},received,actual" for line in rows([0.5, 0.25])]
    header = "meter,interval_start,mw,direction,quality"
    return file(*lines, *received, name="varied.csv", header=header)


def worked(upload):
    """The upload once the worker has done all that is queued."""
    while job := Job.objects.filter(state="queued").order_by("pk").first():
        jobs.run(job.pk)
    upload.refresh_from_db()
    return upload


def send(user, content, **options):
    organisation = user.memberships.get().organisation
    return worked(operations.upload(by=user, organisation=organisation, file=content, **options))


def confirm(user, upload):
    return worked(operations.confirm(upload, by=user, preview=upload.preview))


def store(user, content, **options):
    upload = send(user, content, **options)
    if upload.state == "preview":
        upload = confirm(user, upload)
    assert upload.state == "stored", upload.problem
    return upload


def values(load):
    return [None if isnan(mw) else round(mw, 9) for mw in load.mw.tolist()]


def stored_load(organisation, number="M1"):
    ever = period("2000-01-01", "2100-01-01")
    return blocks.loads(blocks.pin(organisation.meters.all(), ever))[number]


def stored(organisation, number="M1"):
    return values(stored_load(organisation, number))
