"""Why a test can't count, whatever its readings show (BPM-011 §4.2.7.1 and §4.2.7.10)."""

import math
from datetime import datetime

from core.templatetags.figures import day, moment
from metering import blocks
from metering.models import Meter
from rulebook import wording
from rulebook.periods import HOUR
from testing.miso.evidence import Evidence
from testing.miso.models import TestRecord


def window_faults(evidence: Evidence, test: TestRecord, *, as_of: datetime) -> list[str]:
    case, times = evidence.case, evidence.times(test)
    if not times.spans:
        return ["None of the assets that took part is in the registration."]
    if any(start >= end for start, end in times.spans):
        backwards = [meter for meter, start in times.starts.items() if start >= times.ends[meter]]
        whose = f" for meter {backwards[0]}" if len(backwards) < len(times.starts) else ""
        return [f"The start must come before the end{whose}."]
    if times.period.start < evidence.window_opens:
        return [f"A test for {case.year} counts from {day(evidence.window_opens)}."]
    if times.period.end > as_of:
        return [
            f"It runs to {moment(times.period.end)}. Readings dated in the future can't serve "
            "as a test."
        ]
    # Nearly always none, which saves naming thousands of meters to the database.
    early = blocks.current(times.period).filter(
        in_advance__gt=0, meter__organisation=case.organisation
    )
    numbers = {
        each for each in early.values_list("meter__number", flat=True) if each in times.starts
    }
    meters = Meter.objects.filter(organisation=case.organisation, number__in=numbers)
    if blocks.uploaded_in_advance(meters, times.period):
        return [
            "Its readings were uploaded before they were taken. Upload what the meter recorded."
        ]
    return []


def notification_faults(evidence: Evidence, test: TestRecord) -> list[str]:
    registered, times = evidence.case.terms.notification_hours, evidence.times(test)
    if registered is None or not times.spans or times.longest <= float(registered) * HOUR:
        return []
    # Rounded up, so that it is a notification time that would do.
    took = wording.count(math.ceil(times.longest * 100 / HOUR) / 100, "hour")
    allowed = wording.count(float(registered), "hour")
    return [f"The test took {took}, longer than the notification time of {allowed}."]


def faults(evidence: Evidence, test: TestRecord, *, as_of: datetime) -> list[str]:
    return window_faults(evidence, test, as_of=as_of) or notification_faults(evidence, test)
