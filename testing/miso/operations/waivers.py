"""The record behind the third waiver."""

from datetime import date

from django.core.exceptions import ValidationError

from core import clock, history
from core.errors import Conflict
from core.templatetags.figures import day as in_words
from participants.models import User
from registrations import workflow
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations.drafting import editing, save_valid
from registrations.operations.locking import locked, save_changed
from rulebook.periods import PlanningYear
from testing.miso import track_record
from testing.miso.models import DeclaredInstruction, PerformanceRecord


def declare(
    registration: Registration, *, by: User, day: date, description: str, fully_met: bool = False
) -> DeclaredInstruction:
    summary = f"Declared the Scheduling Instruction of {in_words(day)}."
    with editing(registration, by=by, version=None, summary=summary) as draft:
        case = LMR.case(draft)
        first, last = track_record.period_of(case)
        if not first <= day <= min(last, case.today):
            raise ValidationError(
                {
                    "day": f"The waiver looks at {in_words(first)} to "
                    f"{in_words(min(last, case.today))}."
                }
            )
        if (year := PlanningYear.containing(day)) in track_record.years_held(case):
            raise ValidationError(
                {
                    "day": f"It was accredited here for {year}, so the operator's record covers "
                    "that day."
                }
            )
        return save_valid(
            DeclaredInstruction(
                revision=draft, day=day, description=description, fully_met=fully_met
            )
        )


def retract(instruction: DeclaredInstruction, *, by: User) -> None:
    summary = f"Removed the declared instruction of {in_words(instruction.day)}."
    with editing(instruction.revision.registration, by=by, version=None, summary=summary) as draft:
        removed, _ = draft.miso_instructions.filter(pk=instruction.pk).delete()
        if not removed:
            raise Conflict("That instruction is no longer in the draft.")


def record_performance(
    registration: Registration, *, by: User, day: date, kind: str, description: str
) -> PerformanceRecord:
    """It belongs to the resource, and so bears on every year's registration."""
    with locked(registration) as fresh:
        workflow.require_operator(by, fresh)
        if day > clock.today():
            raise ValidationError({"day": "That day is still to come."})
        record = save_valid(
            PerformanceRecord(
                resource=fresh.resource, day=day, kind=kind, description=description, recorded_by=by
            )
        )
        save_changed(fresh)
        history.record(
            fresh,
            by=by,
            action="performance",
            summary=f"Recorded for {in_words(day)}: {record.get_kind_display()}.",
        )
    return record
