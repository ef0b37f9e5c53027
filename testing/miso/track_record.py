"""The Scheduling Instructions and availability behind the third waiver (BPM-011 §4.2.7.11)."""

from dataclasses import dataclass
from datetime import date

from registrations.miso.case import MisoCase
from registrations.models import Review
from rulebook.periods import DAY, PlanningYear
from testing.miso.models import PerformanceRecord

Kind = PerformanceRecord.Kind


@dataclass(frozen=True, order=True)
class Happening:
    day: date
    kind: str
    description: str
    # Whether `pk` is that of the participant's declaration, or of the operator's record.
    declared: bool
    pk: int

    @property
    def outcome(self) -> str:
        return str(Kind(self.kind).label)


def period_of(case: MisoCase) -> tuple[date, date]:
    """Its first day and its last."""
    year = case.year.start_year
    return date(year - case.rules.performance_waiver_years.value, 1, 1), date(year, 1, 1) - DAY


def years_held(case: MisoCase) -> set[PlanningYear]:
    """Those in which the resource was accredited here, so that the operator's record governs."""
    accredited = case.registration.resource.registrations.filter(
        revisions__reviews__outcome=Review.Outcome.ACCREDITED
    )
    return set(map(PlanningYear, accredited.values_list("planning_year__start_year", flat=True)))


def of(case: MisoCase) -> list[Happening]:
    """Within the waiver's period, earliest first."""
    within, held = {"day__range": period_of(case)}, years_held(case)
    recorded = case.registration.resource.miso_performance.filter(**within)
    declared = case.revision.miso_instructions.filter(**within)
    happenings = [
        Happening(each.day, each.kind, each.description, False, each.pk) for each in recorded
    ]
    happenings += [
        Happening(
            each.day, Kind.MET if each.fully_met else Kind.FAILED, each.description, True, each.pk
        )
        for each in declared
        if PlanningYear.containing(each.day) not in held
    ]
    return sorted(happenings)
