"""Who sees which meters and uploads."""

from collections.abc import Callable
from typing import Any

from django.db.models import Exists, Max, Min, OuterRef, Q, QuerySet, Subquery, Sum

from core.models import Job
from metering.models import Block, Meter, SuspectReading, Upload
from metering.reading import Direction
from participants.models import Organisation, User
from participants.queries import organisations_of

MeterProvider = Callable[[User], QuerySet[Any, Any]]

_providers: list[MeterProvider] = []

GIVEN_UP = Q(state__in=Upload.WORKING, job__state=Job.State.FAILED)


def share_meters(provider: MeterProvider) -> None:
    """Let users see further meters and their readings: `provider(user)` gives the meters' ids."""
    _providers.append(provider)


def meters_visible_to(user: User) -> QuerySet[Meter]:
    visible = Q(organisation__in=organisations_of(user))
    for provider in _providers:
        visible |= Q(pk__in=provider(user))
    return Meter.objects.filter(visible)


def uploads_visible_to(user: User) -> QuerySet[Upload]:
    """Only the owner's members: sharing a meter never shares the files behind it."""
    uploads = Upload.objects.filter(organisation__in=organisations_of(user))
    return uploads.select_related("organisation", "uploaded_by", "job").defer("chart")


def with_status(uploads: QuerySet[Upload], *statuses: str) -> QuerySet[Upload]:
    """Filters on `Upload.status`."""
    chosen = uploads.filter(Q(state__in=statuses) | GIVEN_UP)
    return chosen if Upload.State.FAILED in statuses else chosen.exclude(GIVEN_UP)


def has_readings() -> Exists:
    return Exists(_delivered_to_outer_meter())


def waiting_for_data(organisation: Organisation) -> QuerySet[Meter]:
    """The meters of assets that have no readings yet."""
    return organisation.meters.exclude(site="").filter(~has_readings())


def with_summaries(meters: QuerySet[Meter]) -> QuerySet[Meter]:
    """Adds what lists show of the delivered energy. Subqueries run only for the page's rows."""
    summaries = {
        "first_start": Min("start"),
        "last_end": Max("end"),
        "readings": Sum("readings"),
        "total_kwh": Sum("energy_kwh"),
        "peak_mw": Max("peak_mw"),
    }
    by_meter = _delivered_to_outer_meter().values("meter")
    return meters.select_related("organisation").annotate(
        **{
            name: Subquery(by_meter.annotate(summary=summary).values("summary"))
            for name, summary in summaries.items()
        }
    )


def suspects_of(meter: Meter) -> QuerySet[SuspectReading]:
    return meter.suspects.filter(upload__state=Upload.State.STORED)


def _delivered_to_outer_meter() -> QuerySet[Block]:
    return Block.objects.filter(meter=OuterRef("pk"), current=True, direction=Direction.DELIVERED)
