"""When a registration is screened, and with what."""

from collections.abc import Collection, Iterable

from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils import timezone

from core import clock, jobs
from core.models import Job
from integrity import identity
from integrity.models import Finding, Screening
from integrity.screening import customers, data, doubles, occasions, overstating, recording, utility
from integrity.screening.scene import Observation, Scene
from markets.models import PlanningYear
from metering.models import Meter
from participants.models import User
from registrations import claims, workflow
from registrations.models import Asset, Registration, Review, Revision
from registrations.operations.locking import locked

HANDLER = "integrity.screening.running.screen"
DETECTORS = (
    data.observe,
    overstating.observe,
    utility.observe,
    occasions.observe,
    doubles.observe,
    customers.refusals,
    customers.contacts,
)


@transaction.atomic(savepoint=False)
def queue(registration_ids: Iterable[int], *, with_matches: bool = False) -> None:
    """Call it in the transaction of the cause. A draft is its owner's affair, and is left out.

    `with_matches` goes on to the registrations that share a site or readings with one of these,
    and no further: they haven't changed, so their own matches have nothing new to learn.
    """
    submitted = Registration.objects.filter(pk__in=list(registration_ids)).exclude(submitted=None)
    owners = dict(submitted.order_by("pk").values_list("pk", "organisation"))
    waiting = jobs.hold_waiting(HANDLER, arguments__registration_id__in=list(owners))
    covered = {
        job.arguments["registration_id"]
        for job in waiting
        if job.arguments.get("with_matches") or not with_matches
    }
    for pk, owner in owners.items():
        if pk not in covered:
            jobs.enqueue(HANDLER, owner=owner, registration_id=pk, with_matches=with_matches)


def queue_for_meters(meter_ids: Collection[int]) -> None:
    """The registrations that have or had them, and those that name their owner as a utility.

    Give the meters on both sides of a copy.
    """
    standing = claims.standing_assets()
    having = standing | Asset.objects.filter(revision__in=_accredited())
    found = set(having.filter(meter__in=meter_ids).values_list("revision__registration", flat=True))
    meters = Meter.objects.filter(pk__in=meter_ids)
    keys = {identity.meter_key(number) for number in meters.values_list("number", flat=True)}
    served = standing.filter(revision__reviews__organisation__in=meters.values("organisation"))
    for pk, number in served.values_list("revision__registration", "meter__number"):
        if identity.meter_key(number) in keys:
            found.add(pk)
    queue(found)


def queue_for_prices(year: PlanningYear) -> None:
    """A year's price also stands in for later years that have none yet."""
    undecided = Finding.objects.filter(
        registration__planning_year__market=year.market,
        registration__planning_year__start_year__gte=year.start_year,
        state__in=Finding.UNDECIDED,
    )
    queue(undecided.values_list("registration", flat=True))


@transaction.atomic
def screen_again(registration: Registration, *, by: User) -> None:
    workflow.require_operator(by, registration)
    queue([registration.pk], with_matches=True)


def latest_job(registration_id: int) -> Job | None:
    return Job.objects.filter(handler=HANDLER, arguments__registration_id=registration_id).last()


def _accredited() -> QuerySet[Revision]:
    return Revision.objects.filter(reviews__outcome=Review.Outcome.ACCREDITED)


def screen(job: Job, *, registration_id: int, with_matches: bool = False) -> None:
    """The lock is taken only to save, so that people can go on working meanwhile."""
    began_at, registration = timezone.now(), Registration.objects.get(pk=registration_id)
    seen = _observed(registration)
    with locked(registration):
        if not Screening.objects.filter(registration=registration, began_at__gt=began_at).exists():
            recording.record(registration, seen.values())
            recording.mark_unseen(registration, seen=seen.keys())
            Screening.objects.update_or_create(
                registration=registration,
                defaults={"began_at": began_at, "finished_at": clock.now()},
            )
    if with_matches:
        matches = {pk for _, each in seen.values() for pk in each.involves}
        queue(matches | doubles.found_against(registration))


def _observed(registration: Registration) -> dict[tuple[str, str], tuple[Scene, Observation]]:
    """The latest revision has the last word on what several share.

    One that has been replaced or withdrawn still answers for its own tests and events.
    """
    seen: dict[tuple[str, str], tuple[Scene, Observation]] = {}
    standing = registration.standing_ids
    for revision in registration.revisions.filter(
        Q(pk__in=standing) | Q(pk__in=_accredited())
    ).order_by("-number"):
        scene = Scene(revision)
        detectors = DETECTORS if revision.pk in standing else [occasions.observe]
        for detector in detectors if scene.assets else ():
            for each in detector(scene):
                seen.setdefault((each.kind, each.key), (scene, each))
    return seen
