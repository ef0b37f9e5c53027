"""The market's clock. Deadlines and history read it, so the demo and the tests can move it."""

from collections.abc import Callable
from datetime import date, datetime

from django.conf import settings
from django.utils import timezone
from django.utils.module_loading import import_string


def now() -> datetime:
    source: Callable[[], datetime] = import_string(settings.CLOCK)
    return source()


def today() -> date:
    return timezone.localdate(now())
