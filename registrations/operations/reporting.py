"""What follows when a submitted revision's figures have been worked out again."""

from core import history
from registrations import signals, telling
from registrations.models import Assessment, Registration
from registrations.operations.locking import save_changed
from rulebook import wording
from rulebook.periods import Season


def replacement(
    registration: Registration, assessment: Assessment, *, before: Assessment | None
) -> None:
    revision = assessment.revision
    signals.figures_changed.send(Registration, registration=registration, cause=assessment.cause)
    if registration.in_force_id == revision.pk:
        signals.in_force_changed.send(Registration, registration=registration)
    if moved := _movement(before, assessment):
        # So that nobody accredits figures other than those that they were looking at.
        save_changed(registration)
        summary = f"{assessment.cause}, so the figures were worked out again. {moved}"
        history.record(registration, by=None, action="reassess", summary=summary)
        _tell(registration, assessment, "its figures have changed", summary)


def comparison(registration: Registration, assessment: Assessment) -> None:
    standing = assessment.revision.assessment
    assert standing
    if not standing.finished:
        return  # it is compared again once it has figures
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
