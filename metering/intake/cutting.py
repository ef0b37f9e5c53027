"""Turns a file's channels into the loads that are stored."""

from collections.abc import Iterator
from datetime import date, datetime

import numpy as np

from metering import months
from metering.blocks import slots
from metering.reading import Channel
from rulebook.load import Load
from rulebook.periods import Period


def load_of(channel: Channel) -> Load:
    """The channel's load. One with a single interval and no gap is on its grid already."""
    first_epoch, length = int(channel.start_epoch[0]), int(channel.length_seconds[0])
    unbroken = channel.start_epoch[-1] - first_epoch == (channel.readings - 1) * length
    if unbroken and (channel.length_seconds == length).all() and slots.fits(first_epoch, length):
        marks = channel.estimated.view(np.uint8) * slots.ESTIMATED
        return Load(channel.meter, first_epoch, length, channel.mw, marks)
    return channel.load()


def first_in_advance(channel: Channel, *, uploaded_at: datetime) -> int:
    """The position of the first reading that had not ended, or else the number of readings."""
    if channel.last_end <= uploaded_at:
        return channel.readings
    ends = channel.start_epoch + channel.length_seconds
    return int(np.searchsorted(ends, uploaded_at.timestamp(), side="right"))


def by_month(channel: Channel, *, uploaded_at: datetime) -> Iterator[tuple[date, Load]]:
    """Each month that has readings."""
    load = load_of(channel)
    first = first_in_advance(channel, uploaded_at=uploaded_at)
    if first < channel.readings:
        slot = (int(channel.start_epoch[first]) - load.first_epoch) // load.slot_seconds
        load.marks[slot:][slots.known(load)[slot:]] |= slots.IN_ADVANCE
    for month in months.touching(Period(load.start, load.end)):
        period = months.period_of(month)
        part = slots.trimmed(load.between(period.start, period.end))
        if len(part.mw):
            yield month, part
