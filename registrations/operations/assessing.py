"""Keeping a revision's figures in step with what they depend on."""

from collections.abc import Iterable

from django.db.models import Q, QuerySet

from core import history, jobs
from core.models import Job
from registrations import programmes, signals, telling
from registrations.models import Assessment, Registration, Revision
from registrations.operations.locking import locked, save_changed
from registrations.workings import Workings
from rulebook import wording
from rulebook.periods import Season


def reassess(revision: Revision, *, cause: str) -> Assessment:
    """Have a worker replace the figures that a revision stands on. Hold the registration's lock.

    A submitted revision keeps the readings that it was submitted with.
    """
    return _queue(_replace(revision, cause=cause))


def assess_now(revision: Revision, *, cause: str) -> None:
    """The same without a worker, which is quick when one has already made the calculations."""
    work_out(_replace(revision, cause=cause)).save()


def reassess_now(registration: Registration, revision: Revision, *, cause: str) -> None:
    """For a submitted revision, with all that follows from its new figures."""
    before = revision.assessment
    assess_now(revision, cause=cause)
    assert revision.assessment
    _report_replacement(registration, revision.assessment, before=before)


def adopt(registration: Registration, comparison: Assessment) -> None:
    """Make a revision stand on what was worked out beside its stale figures."""
    revision = comparison.revision
    before, revision.assessment = revision.assessment, comparison
    revision.save(update_fields=["assessment"])
    _report_replacement(registration, comparison, before=before)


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


def complete(job: Job, assessment: Assessment) -> None:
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
            _report_replacement(registration, assessment)
        elif revision.own_assessments.first() == assessment:
            _report_comparison(registration, assessment)


def _replace(revision: Revision, *, cause: str) -> Assessment:
    frozen = revision.assessment if revision.submitted_at else None
    assessment = _supersede(revision, cause=cause, readings=frozen.readings if frozen else {})
    revision.assessment = assessment
    revision.save(update_fields=["assessment"])
    return assessment


def _compare(revision: Revision, *, cause: str) -> Assessment:
    return _queue(_supersede(revision, cause=cause, readings={}))


def _supersede(revision: Revision, *, cause: str, readings: object) -> Assessment:
    revision.own_assessments.filter(stale=False).update(stale=True)
    return revision.assessments.create(cause=cause, readings=readings)


def _queue(assessment: Assessment) -> Assessment:
    assessment.job = jobs.enqueue("registrations.tasks.assess", assessment_id=assessment.pk)
    assessment.save(update_fields=["job"])
    return assessment


def work_out(assessment: Assessment, *, job: Job | None = None) -> Workings:
    programme = programmes.of(assessment.revision.registration)
    case = programme.case(assessment.revision)
    workings = Workings(case, assessment)
    for done, season in enumerate(case.seasons, start=1):
        if workings.has_assets(season):
            for assessor in programme.assessors:
                assessor(case, workings, season)
        if job:
            jobs.report_progress(job, done / len(case.seasons))
    return workings


def _report_replacement(
    registration: Registration, assessment: Assessment, *, before: Assessment | None = None
) -> None:
    revision = assessment.revision
    before = before or revision.own_assessments.filter(pk__lt=assessment.pk, finished=True).first()
    signals.figures_changed.send(Registration, registration=registration, cause=assessment.cause)
    if registration.in_force_id == revision.pk:
        signals.in_force_changed.send(Registration, registration=registration)
    if moved := _movement(before, assessment):
        # So that nobody accredits figures other than those that they were looking at.
        save_changed(registration)
        summary = f"{assessment.cause}, so the figures were worked out again. {moved}"
        history.record(registration, by=None, action="reassess", summary=summary)
        _tell(registration, assessment, "its figures have changed", summary)


def _report_comparison(registration: Registration, assessment: Assessment) -> None:
    standing = assessment.revision.assessment
    assert standing
    if _figures(standing) == _figures(assessment):
        Assessment.objects.filter(pk=standing.pk).update(stale=False)
    elif moved := _movement(standing, assessment):
        summary = (
            f"{assessment.cause}. The figures stand as submitted, but would now differ. {moved}"
        )
        history.record(registration, by=None, action="stale", summary=summary)
        _tell(registration, assessment, "its figures are stale", summary)


def _tell(registration: Registration, assessment: Assessment, subject: str, body: str) -> None:
    people = [*telling.participant(registration), *telling.operator(registration)]
    telling.tell(
        people, registration, cause=f"assessment:{assessment.pk}", subject=subject, body=body
    )


def _figures(assessment: Assessment) -> set[tuple[str, str, float]]:
    return set(assessment.figures.values_list("key", "season", "mw"))


def _movement(before: Assessment | None, after: Assessment) -> str:
    old, new = _capacities(before) if before else {}, _capacities(after)
    return " ".join(
        f"{season.label}: from {old.get(season, 'none')} to {new.get(season, 'none')}."
        for season in Season
        if old.get(season) != new.get(season)
    )


def _capacities(assessment: Assessment) -> dict[str, str]:
    return {figure.season: wording.mw(figure.mw) for figure in assessment.capacities()}
