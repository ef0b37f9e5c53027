"""Keeping a revision's figures in step with what they depend on."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from core import jobs
from core.models import Job
from registrations import programmes
from registrations.models import Assessment, Registration, Revision
from registrations.operations import reporting
from registrations.operations.locking import locked
from registrations.workings import Workings


def reassess(revision: Revision, *, cause: str) -> Assessment:
    """Have a worker replace the figures that a revision stands on. Hold the registration's lock.

    A submitted revision keeps the readings that it was submitted with.
    """
    before = _last_finished(revision)
    assessment = _replace(revision, cause=cause)
    if not (revision.submitted_at and before):
        return _queue(assessment)
    assessment.job = jobs.enqueue(
        "registrations.operations.assessing.complete_replacement",
        owner=revision.registration.organisation_id,
        assessment_id=assessment.pk,
        before_id=before.pk,
    )
    assessment.save(update_fields=["job"])
    return assessment


def assess_now(revision: Revision, *, cause: str) -> None:
    """The same without a worker, which is quick when one has already made the calculations."""
    assessment = _replace(revision, cause=cause)
    work_out(assessment).save()
    _compare_if_stale(revision)


def reassess_now(registration: Registration, revision: Revision, *, cause: str) -> None:
    """For a submitted revision, with all that follows from its new figures."""
    before = _last_finished(revision)
    assess_now(revision, cause=cause)
    assert revision.assessment
    reporting.replacement(registration, revision.assessment, before=before)


def adopt(registration: Registration, comparison: Assessment) -> None:
    """Make a revision stand on what was worked out beside its stale figures."""
    revision = comparison.revision
    before, revision.assessment = revision.assessment, comparison
    revision.save(update_fields=["assessment"])
    reporting.replacement(registration, comparison, before=before)


def inputs_changed(
    registrations: QuerySet[Registration], *, cause: str, readings: bool
) -> list[Assessment]:
    """Follow a change from outside: to the readings, or else to the reference data.

    Drafts follow both. A revision under review follows the reference data. Otherwise the figures
    stay, marked stale, and what they would be now is worked out beside them.
    """
    queued = []
    for each in registrations.exclude(status__in=Registration.ENDED).order_by("pk"):
        with locked(each) as registration:
            if registration.draft:
                queued.append(reassess(registration.draft, cause=cause))
            submitted, in_force = registration.submitted, registration.in_force
            if (
                submitted
                and submitted != in_force
                and registration.status != Registration.Status.RETURNED
            ):
                queued.append((_compare if readings else reassess)(submitted, cause=cause))
            if in_force:
                queued.append(_compare(in_force, cause=cause))
    return queued


def using_meters(meter_ids: Iterable[int]) -> QuerySet[Registration]:
    revisions = Revision.objects.filter(assets__meter__in=list(meter_ids))
    return Registration.objects.filter(
        Q(draft__in=revisions) | Q(submitted__in=revisions) | Q(in_force__in=revisions)
    )


def complete_replacement(job: Job, *, assessment_id: int, before_id: int) -> None:
    assessment, before = (Assessment.objects.get(pk=pk) for pk in (assessment_id, before_id))
    complete(job, assessment, before=before)


def complete(job: Job, assessment: Assessment, *, before: Assessment | None = None) -> None:
    """A worker's part. The lock is taken only to save, so that people can go on editing."""
    revision = assessment.revision
    if assessment.stale and assessment.pk != revision.assessment_id:
        return
    workings = work_out(assessment, job=job)
    with locked(revision.registration) as registration:
        workings.save()
        revision.refresh_from_db()
        if revision.submitted_at is None:
            return
        if assessment.pk == revision.assessment_id:
            reporting.replacement(registration, assessment, before=before)
            _compare_if_stale(revision)
        elif revision.own_assessments.first() == assessment:
            reporting.comparison(registration, assessment)


def _replace(revision: Revision, *, cause: str) -> Assessment:
    frozen = revision.assessment if revision.submitted_at else None
    # Its readings are no newer than before, so it is stale until a comparison shows otherwise.
    stale = bool(frozen and revision.assessments.filter(pk=frozen.pk, stale=True).exists())
    readings = frozen.readings if frozen else {}
    assessment = _supersede(revision, cause=cause, readings=readings, stale=stale)
    revision.assessment = assessment
    revision.save(update_fields=["assessment"])
    return assessment


def _last_finished(revision: Revision) -> Assessment | None:
    """The figures that people last saw, which aren't those that a worker has yet to make."""
    standing = revision.assessment
    if standing and not standing.finished and standing.job:
        return Assessment.objects.filter(pk=standing.job.arguments.get("before_id")).first()
    return standing


def _compare_if_stale(revision: Revision) -> None:
    if revision.assessment and revision.assessment.stale:
        _compare(revision, cause="Meter readings changed")


def _compare(revision: Revision, *, cause: str) -> Assessment:
    return _queue(_supersede(revision, cause=cause, readings={}))


def _supersede(
    revision: Revision, *, cause: str, readings: object, stale: bool = False
) -> Assessment:
    revision.own_assessments.filter(stale=False).update(stale=True)
    return revision.assessments.create(cause=cause, readings=readings, stale=stale)


def _queue(assessment: Assessment) -> Assessment:
    owner = assessment.revision.registration.organisation_id
    assessment.job = jobs.enqueue(
        "registrations.tasks.assess", owner=owner, assessment_id=assessment.pk
    )
    assessment.save(update_fields=["job"])
    return assessment


def work_out(assessment: Assessment, *, job: Job | None = None) -> Workings:
    programme = programmes.of(assessment.revision.registration)
    case = programme.case(assessment.revision)
    workings = Workings(case, assessment)
    for done, season in enumerate(case.seasons, start=1):
        if workings.has_assets(season) or not programme.has_assets:
            for assessor in programme.assessors:
                assessor(case, workings, season)
        if job:
            jobs.report_progress(job, done / len(case.seasons))
    return workings
