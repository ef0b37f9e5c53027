"""How figures, times and statuses are written on every page."""

from datetime import date, datetime
from decimal import Decimal

from django import template
from django.utils import dateformat, timezone
from django.utils.html import format_html

from core import jobs
from core.models import Job
from rulebook import wording

register = template.Library()

ABSENT = "—"


@register.filter
def mw(value: float | Decimal | None) -> str:
    return ABSENT if value is None or value == "" else wording.mw(value)


@register.filter
def dollars(value: Decimal | str | None) -> str:
    return ABSENT if value is None or value == "" else wording.dollars(Decimal(value))


@register.filter
def moment(value: datetime | None) -> str:
    return dateformat.format(timezone.localtime(value), "M j, Y, H:i T") if value else ABSENT


@register.filter
def day(value: date | None) -> str:
    if isinstance(value, datetime):
        value = timezone.localdate(value)
    return dateformat.format(value, "M j, Y") if value else ABSENT


@register.simple_tag
def status(words: str, tone: str = "neutral") -> str:
    """A status in words as well as colour. The tones are good, warn, bad, busy and neutral."""
    return format_html('<span class="status {}">{}</span>', tone, words)


@register.filter
def percent_done(job: Job) -> int:
    return jobs.percent_done(job)
