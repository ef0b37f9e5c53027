"""Deadlines as an iCalendar feed (RFC 5545)."""

from collections.abc import Iterable
from urllib.parse import urlsplit

from django.conf import settings
from django.utils import timezone
from icalendar import Calendar, Event

from core import mail
from registrations.deadlines import Deadline
from rulebook.periods import DAY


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
        event.add("summary", deadline.title)
        event.add("url", mail.absolute(deadline.link))
        event.add("transp", "TRANSPARENT")
        calendar.add_component(event)
    return bytes(calendar.to_ical())
