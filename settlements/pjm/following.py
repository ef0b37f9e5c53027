"""What sets a year's settlement going again: the clock, and changes in the layers below."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.db import transaction
from django.dispatch import receiver

from accreditation.pjm.signals import transferred
from markets.models import PlanningYear
from markets.pjm.models import MARKET, posted
from markets.pjm.queries import years
from markets.signals import reference_changed
from metering.signals import readings_changed
from registrations.models import Registration
from registrations.signals import in_force_changed
from rulebook.periods import DAY, Period
from settlements.pjm import settling
from settlements.pjm.models import Event, Performance, Result, Test
from settlements.pjm.testing import announcing


def follow_the_clock(now: datetime) -> None:
    for test in Test.objects.filter(by_operator=True, cancelled=False, start_noticed_at=None):
        with transaction.atomic():
            # Not the year's lock: a long settlement must never hold up a notice.
            if (
                fresh := Test.objects.select_for_update(no_key=True)
                .filter(pk=test.pk, cancelled=False)
                .first()
            ):
                announcing.send_due(fresh)
    for model in (Test, Event):
        with transaction.atomic():
            ended = model.objects.filter(closed=False, cancelled=False, end__lte=now)
            for year_id in sorted(set(ended.values_list("delivery_year", flat=True))):
                ended.filter(delivery_year=year_id).update(closed=True)
                settling.queue(year_id)


@receiver(readings_changed)
def follow_readings(meter_ids: Iterable[int], period: Period, **kwargs: Any) -> None:
    affected, meters = set(), list(meter_ids)
    occasions: dict[str, type[Result | Performance]] = {"test": Result, "event": Performance}
    for occasion, model in occasions.items():
        affected |= set(
            model.objects.filter(
                revision__assets__meter__in=meters,
                **{f"{occasion}__start__range": (period.start - DAY, period.end + DAY)},
            ).values_list("registration__planning_year", "registration__organisation")
        )
    for year_id, provider_id in sorted(affected):
        settling.queue(year_id, provider_id=provider_id)


@receiver(in_force_changed)
def follow_registration(registration: Registration, **kwargs: Any) -> None:
    if registration.planning_year.market == MARKET:
        settling.queue(registration.planning_year_id, provider_id=registration.organisation_id)


@receiver(posted)
def follow_posting(year_id: int, **kwargs: Any) -> None:
    settling.queue(year_id)


@receiver(transferred)
def follow_transfer(year: PlanningYear, **kwargs: Any) -> None:
    settling.queue(year.pk)


@receiver(reference_changed)
def follow_parameters(market: str, **kwargs: Any) -> None:
    for year in years() if market == MARKET else []:
        settling.queue(year.pk)
