"""The registrations are written straight to the tables. Only working them out is measured."""

import time
from collections.abc import Callable, Iterator

import numpy as np
from django.db import connection, transaction

from accreditation import operations
from bench.accrediting import loads
from core import jobs
from core.models import Job
from markets.models import ParameterSetting, PlanningYear
from metering import months
from metering.batches import batched
from metering.blocks import table
from metering.blocks.serving import BLOCKS_PER_QUERY
from metering.models import Block, Upload
from metering.operations import meters_for
from participants.models import Organisation, User
from registrations.miso.models import Terms
from registrations.miso.programme import LMR
from registrations.models import Asset, Figure, Registration, Resource
from rulebook import catalogue
from rulebook.load import HOUR_SECONDS, Load
from rulebook.periods import HOUR, Period, Season

PATIENCE_SECONDS = 600


def fill(count: int) -> None:
    for number in range(Registration.objects.count(), count):
        with transaction.atomic():
            _register(number)
    with connection.cursor() as cursor:
        cursor.execute("VACUUM ANALYZE")
        cursor.execute("CHECKPOINT")


def fetch() -> dict[str, float]:
    """The better of two, the first having warmed the caches for both sides."""

    def once() -> float:
        start = time.perf_counter()
        for ids in batched(
            Block.objects.order_by("pk").values_list("pk", flat=True), BLOCKS_PER_QUERY
        ):
            table.fetch(ids)
        return time.perf_counter() - start

    return {"seconds": min(once(), once())}


def accredit() -> dict[str, object]:
    def run_jobs() -> None:
        while job := Job.objects.filter(state=Job.State.QUEUED).order_by("pk").first():
            jobs.run(job.pk)

    return _rework(run_jobs)


def accredit_by_workers() -> dict[str, object]:
    def wait() -> None:
        deadline = time.monotonic() + PATIENCE_SECONDS
        while Job.objects.filter(finished_at=None).exists():
            if time.monotonic() > deadline:
                raise RuntimeError("The worker didn't finish.")
            time.sleep(0.1)

    # The time that the worker takes to start isn't part of the year's.
    jobs.enqueue("registrations.tasks.follow_reference_data", market="none")
    wait()
    return _rework(wait)


def _rework(until_done: Callable[[], None]) -> dict[str, object]:
    year, operator = _year(), _person("Operator", "operator")
    # A new setting, so that no calculation from an earlier run can be used again.
    setting = ParameterSetting(
        planning_year=year, name="review_days", value=15 + Job.objects.count()
    )
    ParameterSetting.objects.bulk_create(
        [setting],
        update_conflicts=True,
        unique_fields=["planning_year", "name"],
        update_fields=["value"],
    )
    catalogue.rules()
    start = time.perf_counter()
    rework = operations.start_rework(year, by=operator)
    until_done()
    seconds = time.perf_counter() - start
    figures = Figure.objects.filter(assessment__in=rework.assessments.all(), key=Figure.CAPACITY)
    rows = figures.values_list("assessment__revision__name", "season", "mw")
    return {
        "seconds": seconds,
        "capacity_mw": {f"{name} {season}": mw for name, season, mw in rows},
    }


def _year() -> PlanningYear:
    return PlanningYear.objects.get(market=LMR.market, start_year=2026)


def _person(name: str, *roles: str) -> User:
    organisation, _ = Organisation.objects.get_or_create(
        name=name, roles=list(roles), markets=[LMR.market]
    )
    user, _ = User.objects.get_or_create(email=f"{organisation.pk}@example.org", name=name)
    organisation.memberships.get_or_create(user=user, role="administrator")
    return user


def _register(number: int) -> None:
    user = _person("Aggregator", "mp", "arc")
    organisation = user.memberships.get().organisation
    meters = meters_for(
        organisation=organisation,
        sites={loads.meter_id(each): "Site" for each in loads.meters_of(number)},
    )
    upload = Upload.objects.create(
        organisation=organisation, uploaded_by=user, size_bytes=0, state=Upload.State.STORED
    )
    table.insert(
        block
        for each in loads.meters_of(number)
        for block in _blocks(each, meters[loads.meter_id(each)].pk, upload)
    )

    resource = Resource.objects.create(organisation=organisation, programme=LMR.key)
    registration = resource.registrations.create(
        organisation=organisation, planning_year=_year(), name=str(number)
    )
    draft = registration.draft = registration.revisions.create(
        number=1, name=str(number), seasons=list(Season)
    )
    registration.save()
    LMR.begin(draft)
    Terms.objects.filter(revision=draft).update(
        baseline=Terms.Baseline.FIRM_SERVICE,
        firm_service_level_mw=loads.LEVEL_MW,
        notification_hours=2,
    )
    Asset.objects.bulk_create(
        Asset(revision=draft, name=name, account_number=name, meter=meter)
        for name, meter in meters.items()
    )
    draft.miso_tests.create(
        start=loads.TEST_START.to_pydatetime(),
        end=loads.TEST_END.to_pydatetime(),
        took_part=list(meters),
    )


def _blocks(number: int, meter_id: int, upload: Upload) -> Iterator[table.NewBlock]:
    first, mw = loads.HOURS[0].to_pydatetime(), loads.megawatts(number)
    year = Load("", int(first.timestamp()), HOUR_SECONDS, mw, np.zeros(len(mw), np.uint8))
    for month in months.touching(Period(first, first + len(mw) * HOUR)):
        period = months.period_of(month)
        yield table.NewBlock(
            meter_id,
            "delivered",
            month,
            upload.pk,
            True,
            True,
            year.between(period.start, period.end),
        )
