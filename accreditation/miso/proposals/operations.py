from copy import deepcopy
from dataclasses import asdict
from datetime import date
from typing import Any

from django.core.exceptions import ValidationError
from django.core.files import File
from django.db import transaction
from django.db.models import Model
from django.db.models.functions import Coalesce
from django.utils.text import capfirst

from accreditation import queries
from accreditation.miso.models import Proposal
from accreditation.miso.proposals import sheets
from core import calculations, clock, jobs
from core.errors import Conflict, Refused
from core.models import Job
from markets import operations as reference
from markets.miso.models import MARKET, CoincidentPeak
from markets.miso.queries import overrides_for, rules_for
from markets.models import ParameterSetting, PlanningYear
from markets.signals import changing
from participants.models import User
from registrations.models import Assessment, Figure, Registration, Revision
from registrations.operations import assessing
from registrations.operations.drafting import with_values
from rulebook import periods
from rulebook.errors import RuleError
from rulebook.periods import Season


def propose_peak(*, by: User, day: date, hour_ending: int, reason: str) -> Proposal:
    season = periods.PlanningYear.containing(day).name_of(Season.containing(day))
    summary = f"The peak of {season} becomes {day}, hour ending {hour_ending}"
    return _propose(
        Proposal(
            summary=summary,
            reason=reason,
            peak={"day": day.isoformat(), "hour_ending": hour_ending},
        ),
        by=by,
    )


def propose_parameter(
    *, by: User, planning_year: PlanningYear, name: str, value: str, reason: str
) -> Proposal:
    """`value` is as a person types it."""
    present = rules_for(planning_year).parameters.get(name)
    if present is None:
        raise ValidationError({"name": f"There is no parameter called “{name}”."})
    summary = f"{present.label} goes from {present.text} to {value}, from {planning_year}"
    proposal = Proposal(
        summary=summary,
        reason=reason,
        planning_year=planning_year,
        parameters={name: present.unit.typed(value)},
    )
    return _propose(proposal, by=by)


@transaction.atomic
def propose_adequacy_hours(
    *, by: User, planning_year: PlanningYear, file: "File[Any]", reason: str
) -> Proposal:
    """Derive the expected hours from past years' Resource Adequacy Hours (BPM-011 §4.2.7.10)."""
    queries.require_operator(by, MARKET)
    inputs = {"planning_year": str(planning_year), "hours": sheets.read_adequacy_hours(file)}
    try:
        worked = calculations.work_out(
            "miso.resource_adequacy_hours", inputs, overrides=overrides_for(planning_year)
        )
    except RuleError as error:
        raise Refused(capfirst(str(error).removeprefix("hours: "))) from error
    calculations.stored(worked)
    proposal = Proposal(
        summary=f"Expected Resource Adequacy Hours from {planning_year}, derived from "
        f"{', '.join(worked.result['years'])}",
        reason=reason,
        planning_year=planning_year,
        parameters={
            f"resource_adequacy_hours_{season}": each
            for season, each in worked.result["hours_ending"].items()
        },
        derivation=worked,
    )
    return _propose(proposal, by=by)


@transaction.atomic
def apply(proposal: Proposal, *, by: User) -> None:
    """Drafts and those in review follow. Accredited figures go stale, for the operator to apply."""
    queries.require_operator(by, MARKET)
    fresh = Proposal.objects.select_for_update(no_key=True).get(pk=proposal.pk)
    if fresh.applied_at:
        raise Conflict("That change has already been made.")
    if not (fresh.job and fresh.job.state == Job.State.DONE):
        raise Refused("Wait until it shows which figures would move.")
    _make(fresh, by=by)
    proposal.applied_at = clock.now()
    proposal.save(update_fields=["applied_at"])


def preview(job: Job, *, proposal_id: int) -> None:
    """A worker's part: make the change, work everything out, and roll it all back."""
    proposal = Proposal.objects.get(pk=proposal_id)
    live = Registration.objects.filter(planning_year__market=MARKET).exclude(
        status__in=Registration.ENDED
    )
    standing = live.exclude(submitted=None).values(counted=Coalesce("in_force", "submitted"))
    revisions = list(
        Revision.objects.filter(pk__in=standing)
        .select_related("assessment")
        .order_by("registration")
    )
    before = [_capacities(revision) for revision in revisions]
    with transaction.atomic():
        _make(proposal, by=proposal.proposed_by)
        for done, (revision, present) in enumerate(zip(revisions, before, strict=True), start=1):
            registration = revision.registration
            named = {
                "registration": registration.pk,
                "name": str(registration),
                "status": registration.get_status_display(),
            }
            moved = queries.movements(present, _capacities(revision))
            proposal.movements += [
                {**named, **asdict(each), "change_mw": each.change_mw} for each in moved
            ]
            jobs.report_progress(job, done / len(revisions))
        transaction.set_rollback(True)
    proposal.compared = len(revisions)
    proposal.save(update_fields=["movements", "compared"])


def _capacities(revision: Revision) -> dict[str, float]:
    """On the readings that it stands on, so that only the reference data can move it."""
    readings = deepcopy(revision.assessment.readings) if revision.assessment else {}
    workings = assessing.work_out(Assessment(revision=revision, readings=readings))
    return {season: figure.mw for season, figure in workings.by_season(Figure.CAPACITY).items()}


@transaction.atomic
def _propose(proposal: Proposal, *, by: User) -> Proposal:
    queries.require_operator(by, MARKET)
    proposal.proposed_by = by
    for record in _records(proposal):
        record.full_clean()
    proposal.full_clean()
    proposal.save()
    proposal.job = jobs.enqueue(
        "accreditation.miso.proposals.operations.preview", proposal_id=proposal.pk
    )
    proposal.save(update_fields=["job"])
    return proposal


def _make(proposal: Proposal, *, by: User) -> None:
    with changing():
        for record in _records(proposal):
            reference.save(record, by=by)


def _records(proposal: Proposal) -> list[Model]:
    """The reference data as it would be, unsaved."""
    records: list[Model] = []
    if proposal.peak:
        day = date.fromisoformat(proposal.peak["day"])
        year, season = periods.PlanningYear.containing(day), Season.containing(day)
        present = CoincidentPeak.objects.filter(
            day__range=(year.first_day_of(season), year.last_day_of(season))
        )
        values = {
            "season": season,
            "day": day,
            "hour_ending": proposal.peak["hour_ending"],
            "origin": proposal.reason,
            "confirmed": True,
        }
        records.append(with_values(present.first() or CoincidentPeak(), values))
    for name, value in proposal.parameters.items():
        key = {"planning_year": proposal.planning_year, "name": name}
        setting = ParameterSetting.objects.filter(**key).first() or ParameterSetting(**key)
        records.append(
            with_values(setting, {"value": value, "confirmed": True, "reason": proposal.reason})
        )
    return records
