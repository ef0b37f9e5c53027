"""Writes an upload's readings. The caller holds the organisation's lock on them."""

from collections import Counter
from collections.abc import Iterator, Sequence

from django.db.models import Max

from core import clock, history
from metering import phrases
from metering.batches import batched
from metering.blocks import difference, table
from metering.blocks.table import NewBlock
from metering.intake import planning
from metering.intake.opening import Progress
from metering.intake.planning import MeterPlan
from metering.models import Block, FileMeter, Meter, SuspectReading, Upload, Version
from metering.operations.meters import METERS_PER_QUERY
from metering.reading import MeterFile
from metering.signals import readings_changed
from participants.models import User
from rulebook import wording
from rulebook.periods import Period

MOST_SUSPECTS_PER_METER = 1000


def store(
    upload: Upload, file: MeterFile, rows: Sequence[FileMeter], *, by: User, progress: Progress
) -> None:
    _create_meters(upload, [row for row in rows if row.number and not row.meter_id])
    changed: dict[int, Period] = {}
    done = 0
    for batch in planning.plans(upload, file, rows):
        changed |= _write(upload, batch)
        done += len(batch)
        progress(done / len(rows))
    FileMeter.objects.bulk_create(rows, batch_size=METERS_PER_QUERY)
    _keep_suspects(upload, file, rows)
    _mark_stored(upload, rows, by=by)
    if period := difference.spanning(*changed.values()):
        readings_changed.send(sender=Upload, meter_ids=sorted(changed), period=period)


def _create_meters(upload: Upload, rows: Sequence[FileMeter]) -> None:
    for batch in batched(sorted(rows, key=lambda row: row.number), METERS_PER_QUERY):
        # An asset may have just brought the same meter in. The update leaves its site alone.
        meters = Meter.objects.bulk_create(
            [Meter(organisation=upload.organisation, number=row.number) for row in batch],
            update_conflicts=True,
            unique_fields=["organisation", "number"],
            update_fields=["number"],
        )
        for row, meter in zip(batch, meters, strict=True):
            row.meter_id = meter.pk


def _write(upload: Upload, plans: Sequence[MeterPlan]) -> dict[int, Period]:
    """Gives the period in which each meter changed."""
    superseded = [
        month.current_id
        for plan in plans
        for month in plan.months
        if month.current_id and month.difference.period
    ]
    Block.objects.filter(pk__in=superseded).update(current=False)
    table.insert(block for plan in plans for block in _new_blocks(upload, plan))
    versions = _versions(upload, plans)
    Version.objects.bulk_create(versions)
    return {version.meter_id: Period(version.start, version.end) for version in versions}


def _new_blocks(upload: Upload, plan: MeterPlan) -> Iterator[NewBlock]:
    assert plan.row.meter_id is not None
    for month in plan.months:
        where = (plan.row.meter_id, month.direction, month.month, upload.pk)
        differs, is_whole = month.difference.period is not None, month.after is month.as_read
        if len(month.as_read.mw):
            yield NewBlock(*where, as_read=True, current=differs and is_whole, load=month.as_read)
        if differs and not is_whole and len(month.after.mw):
            yield NewBlock(*where, as_read=False, current=True, load=month.after)


def _versions(upload: Upload, plans: Sequence[MeterPlan]) -> list[Version]:
    earlier = Version.objects.filter(meter__in=[plan.row.meter_id for plan in plans])
    latest = dict(earlier.order_by().values_list("meter").annotate(Max("number")))
    now = clock.now()
    return [
        Version(
            meter_id=plan.row.meter_id,
            number=latest.get(plan.row.meter_id, 0) + 1,
            upload=upload,
            created_at=now,
            start=period.start,
            end=period.end,
            **plan.difference.figures,
        )
        for plan in plans
        if plan.row.meter_id and (period := plan.difference.period)
    ]


def _keep_suspects(upload: Upload, file: MeterFile, rows: Sequence[FileMeter]) -> None:
    meter_ids = {row.name: row.meter_id for row in rows if row.match != FileMeter.Match.WITHDRAWN}
    seen: Counter[str] = Counter()
    kept = []
    for suspect in file.suspects:
        seen[suspect.meter] += 1
        meter_id = meter_ids.get(suspect.meter)
        if meter_id and seen[suspect.meter] <= MOST_SUSPECTS_PER_METER:
            kept.append(
                SuspectReading(
                    meter_id=meter_id,
                    upload=upload,
                    direction=suspect.direction,
                    start=suspect.start,
                    value=f"{suspect.value:,.12g} {suspect.unit}",
                    reason=suspect.reason,
                )
            )
    SuspectReading.objects.bulk_create(kept, batch_size=METERS_PER_QUERY)


def _mark_stored(upload: Upload, rows: Sequence[FileMeter], *, by: User) -> None:
    if corrected := upload.corrects:
        upload.precedence = corrected.precedence
        corrected.state = Upload.State.CORRECTED
        corrected.save(update_fields=["state"])
        history.record(corrected, by=by, action="corrected", summary="Replaced by a correction.")
    else:
        highest = upload.organisation.uploads.aggregate(highest=Max("precedence", default=0))
        upload.precedence = highest["highest"] + 1
    # Confirming accepted them, and a correction must not suggest afresh.
    upload.matches |= {r.name: r.number for r in rows if r.match == FileMeter.Match.SUGGESTED}
    upload.state, upload.stored_at = Upload.State.STORED, clock.now()
    upload.save()
    history.record(upload, by=by, action="stored", summary=_summary(rows))


def _summary(rows: Sequence[FileMeter]) -> str:
    totals = {kind: sum(getattr(row, kind) for row in rows) for kind in phrases.CHANGES}
    meters = wording.count(sum(bool(row.number) for row in rows), "meter")
    return f"Stored it for {meters}: {phrases.of_changes(totals)}."
