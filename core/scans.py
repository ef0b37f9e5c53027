"""Work that falls due with time, such as deadlines and reminders.

A scan looks in the database for what is due at `now` and does it. It runs every minute, perhaps
from two schedulers at once, so doing it twice must change nothing.
"""

from collections.abc import Callable
from datetime import date, datetime

from django.db import transaction
from django.utils import timezone

from core import clock
from core.models import ScanRun

Scan = Callable[[datetime], None]

_scans: list[Scan] = []


def register(scan: Scan) -> None:
    _scans.append(scan)


def daily(scan: Callable[[date], None], *, from_hour: int = 0) -> None:
    """Register a scan that runs once in each market day, in one transaction."""
    name = f"{scan.__module__}.{scan.__qualname__}"

    def once(now: datetime) -> None:
        local = timezone.localtime(now)
        if local.hour >= from_hour:
            with transaction.atomic():
                _, first = ScanRun.objects.get_or_create(name=name, day=local.date())
                if first:
                    scan(local.date())

    register(once)


def run_all() -> None:
    now = clock.now()
    failures = []
    for scan in _scans:
        try:
            scan(now)
        except Exception as failure:  # one broken scan must not stop the others
            failures.append(failure)
    if failures:
        raise ExceptionGroup("Some scans failed.", failures)
