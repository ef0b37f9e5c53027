"""Changes in the layers below that figures depend on."""

from collections.abc import Iterable
from typing import Any

from django.dispatch import receiver

from core import jobs
from markets.signals import reference_changed
from metering.signals import readings_changed
from registrations.models import Registration
from registrations.operations import assessing


@receiver(readings_changed)
def follow_readings(meter_ids: Iterable[int], **kwargs: Any) -> None:
    registrations = assessing.using_meters(meter_ids)
    assessing.inputs_changed(registrations, cause="Meter readings changed", readings=True)


@receiver(reference_changed)
def follow_reference_data(market: str, **kwargs: Any) -> None:
    if Registration.objects.filter(planning_year__market=market).exists():
        jobs.enqueue("registrations.tasks.follow_reference_data", market=market)
