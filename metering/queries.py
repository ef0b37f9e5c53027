"""Who sees which meters and uploads."""

from collections.abc import Callable
from typing import Any

from django.contrib.postgres.expressions import ArraySubquery
from django.db.models import (
    Case,
    Count,
    Exists,
    F,
    Max,
    Min,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    When,
)

from core.lookups import Among
from core.models import Job
from core.rows import Counted
from metering.blocks.difference import FIGURES
from metering.models import Block, FileMeter, Meter, SuspectReading, Upload, Version
from metering.reading import Direction
from participants.models import Organisation, User
from participants.queries import organisation_ids
from rulebook.periods import Period

MeterProvider = Callable[[User], QuerySet[Any, Any]]

_providers: list[MeterProvider] = []

# A page is found by sorting all that a user sees, or by trying each meter in order and passing
# those that they don't see. Trying one costs about as much as sorting four.
COST_OF_TRYING = 4

GIVEN_UP = Q(state__in=Upload.WORKING, job__state=Job.State.FAILED)


def share_meters(provider: MeterProvider) -> None:
    """Let users see further meters and readings: `provider(user)` gives rows with a `meter`."""
    _providers.append(provider)


def meters_visible_to(user: User) -> QuerySet[Meter]:
    return _tried_each(_is_own(user), [provider(user) for provider in _providers])


def meters_listed_for(user: User) -> QuerySet[Meter]:
    """The same meters, counted already, in the form whose worst page is the quickest to find."""
    is_own, shared = _is_own(user), [provider(user) for provider in _providers]
    ids = [each.order_by().values("meter") for each in shared]
    own_ids = Meter.objects.filter(is_own).order_by().values(meter=F("pk"))
    seen = own_ids.union(*ids, all=True).aggregate(seen=Count("meter", distinct=True))["seen"]
    if not Meter.objects.order_by("pk")[seen + seen // COST_OF_TRYING :].exists():
        return Counted.of(_tried_each(is_own, shared), count=seen)
    among = (Among(F("pk"), ArraySubquery(each)) for each in ids)
    return Counted.of(Meter.objects.filter(Q(is_own, *among, _connector=Q.OR)), count=seen)


def _tried_each(is_own: Q, shared: list[QuerySet[Any, Any]]) -> QuerySet[Meter]:
    is_shared = (Exists(each.filter(meter=OuterRef("pk"))) for each in shared)
    return Meter.objects.filter(Q(is_own, *is_shared, _connector=Q.OR))


def _is_own(user: User) -> Q:
    """A reviewer has none, and without the alternative PostgreSQL can join instead of testing."""
    own = organisation_ids(user)
    return Q(organisation__in=own if Meter.objects.filter(organisation__in=own).exists() else [])


def sees_meters_besides(user: User, organisation: Organisation | None) -> bool:
    """Source by source, since each can stop at the first that it finds."""
    others = [pk for pk in organisation_ids(user) if not organisation or pk != organisation.pk]
    return Meter.objects.filter(organisation__in=others).exists() or any(
        provider(user).exclude(meter__organisation=organisation).exists() for provider in _providers
    )


def uploads_visible_to(user: User) -> QuerySet[Upload]:
    """Only the owner's members: sharing a meter never shares the files behind it."""
    uploads = Upload.objects.filter(organisation__in=organisation_ids(user))
    return uploads.select_related("organisation", "uploaded_by", "job").defer("chart")


def with_status(uploads: QuerySet[Upload], *statuses: str) -> QuerySet[Upload]:
    """Filters on `Upload.status`."""
    chosen = uploads.filter(Q(state__in=statuses) | GIVEN_UP)
    return chosen if Upload.State.FAILED in statuses else chosen.exclude(GIVEN_UP)


def readings_mark(organisation: Organisation) -> tuple[object, ...]:
    """It changes whenever any of the organisation's readings do."""
    return tuple(organisation.uploads.aggregate(Count("stored_at"), Max("stored_at")).values())


def last_of_layout(upload: Upload) -> Upload | None:
    """The organisation's latest stored file in the same layout, whose answers are remembered."""
    stored = upload.organisation.uploads.filter(state=Upload.State.STORED).exclude(layout="")
    return stored.filter(layout=upload.layout).defer("chart").order_by("stored_at", "pk").last()


def earlier_matches(organisation: Organisation) -> dict[str, str]:
    """The number that each meter of its stored files last went to, where its name was another."""
    rows = FileMeter.objects.filter(
        upload__organisation=organisation, upload__state=Upload.State.STORED, named=True
    )
    renamed = rows.exclude(number__in=["", F("name")]).exclude(match=FileMeter.Match.WITHDRAWN)
    return dict(renamed.order_by("pk").values_list("name", "number"))


def correction_of(upload: Upload) -> Upload | None:
    """The correction that has taken an upload's place, or is on its way to."""
    over = (Upload.State.FAILED, Upload.State.DISCARDED)
    return upload.corrections.exclude(state__in=over).exclude(GIVEN_UP).defer("chart").first()


def totals_of(upload: Upload) -> dict[str, Any]:
    """The file's totals, and what it changes, over the meters that aren't skipped."""
    sums = (*FIGURES, "readings", "missing", "total_kwh", "export_kwh")
    return upload.file_meters.exclude(match=FileMeter.Match.SKIPPED).aggregate(
        **{name: Sum(name, default=0) for name in sums},
        start=Min("start"),
        end=Max("end"),
        peak_mw=Max("peak_mw"),
        meters=Count("pk", filter=~Q(match=FileMeter.Match.WITHDRAWN)),
    )


def match_counts(upload: Upload) -> dict[str, int]:
    return dict(upload.file_meters.order_by("match").values_list("match").annotate(Count("pk")))


def to_be_matched(upload: Upload) -> QuerySet[FileMeter]:
    """The file's meters, those that most need a look first."""
    rows = upload.file_meters.exclude(match=FileMeter.Match.WITHDRAWN)
    doubts = [FileMeter.Match.OPEN, FileMeter.Match.SUGGESTED, FileMeter.Match.NEW]
    rank = Case(*(When(match=match, then=place) for place, match in enumerate(doubts)))
    return rows.order_by(rank, "pk")


def candidates_for_matching(organisation: Organisation) -> QuerySet[Meter]:
    """Its meters, those without readings first."""
    return organisation.meters.order_by(has_readings(), "number")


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
        "estimated": Sum("estimated"),
        "in_advance": Sum("in_advance"),
        "total_kwh": Sum("energy_kwh"),
        "peak_mw": Max("peak_mw"),
    }
    by_meter = _delivered_to_outer_meter().values("meter")
    return meters.prefetch_related("organisation").annotate(
        **{
            name: Subquery(by_meter.annotate(summary=summary).values("summary"))
            for name, summary in summaries.items()
        }
    )


def span_of(meter: Meter) -> Period | None:
    """From the start of its first reading to the end of its last, in either direction."""
    edges = meter.blocks.filter(current=True).aggregate(start=Min("start"), end=Max("end"))
    return Period(**edges) if edges["start"] else None


def directions_of(meter: Meter) -> set[Direction]:
    stored = meter.blocks.filter(current=True).values_list("direction", flat=True)
    return set(map(Direction, stored.distinct()))


def versions_of(meter: Meter) -> QuerySet[Version]:
    return meter.versions.select_related("upload").defer("upload__chart")


def suspects_of(meter: Meter) -> QuerySet[SuspectReading]:
    suspects = meter.suspects.filter(upload__state=Upload.State.STORED)
    return suspects.select_related("upload").defer("upload__chart")


def _delivered_to_outer_meter() -> QuerySet[Block]:
    return Block.objects.filter(meter=OuterRef("pk"), current=True, direction=Direction.DELIVERED)
