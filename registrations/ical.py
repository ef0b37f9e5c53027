"""Deadlines as an iCalendar feed (RFC 5545)."""

import re
from collections.abc import Iterable
from datetime import datetime, timedelta
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone
from icalendar import Calendar, Event, Timezone, TimezoneStandard

from core import mail
from registrations.deadlines import Deadline
from rulebook.periods import DAY

# Section 3.3.11 allows none of these in a text.
CONTROLS = re.compile(r"[\x00-\x08\x0b-\x1f\x7f]")


def feed(deadlines: Iterable[Deadline]) -> bytes:
    calendar = Calendar()
    calendar.add("prodid", "-//Loadledger//Deadlines//EN")
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", "Loadledger deadlines")
    for deadline in deadlines:
        event = Event()
        event.add("uid", f"{deadline.key}@{urlsplit(settings.SITE_URL).hostname}")
        event.add("dtstamp", timezone.now())
        event.add("dtstart", deadline.day)
        event.add("dtend", deadline.day + DAY)
        event.add("summary", CONTROLS.sub(" ", deadline.title))
        event.add("url", mail.absolute(str(deadline.link)))
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    if not calendar.subcomponents:
        calendar.add_component(_utc())
    return bytes(calendar.to_ical())


def _utc() -> Timezone:
    """Section 3.6 asks for at least one component, and this one shows nothing."""
    standard = TimezoneStandard()
    standard.add("dtstart", datetime(1970, 1, 1))  # noqa: DTZ001 (the format wants local time)
    standard.add("tzoffsetfrom", timedelta(0))
    standard.add("tzoffsetto", timedelta(0))
    zone = Timezone()
    zone.add("tzid", "UTC")
    zone.add_component(standard)
    return zone
