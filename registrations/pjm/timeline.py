"""Which revision of a registration is in effect on each day."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, NamedTuple, TypeVar

from django.db.models import QuerySet

from core import clock
from markets.models import PlanningYear
from markets.queries import overrides_for
from registrations.models import Review, Revision
from registrations.pjm.case import CustomersCase
from rulebook.pjm.parameters import PjmRules

T = TypeVar("T")


@dataclass(frozen=True)
class Timeline:
    """Of some registrations in one year."""

    # Every accredited revision, oldest first.
    cases: list[CustomersCase]

    @classmethod
    def of(cls, year: PlanningYear, **which: Any) -> "Timeline":
        """`which` narrows the revisions."""
        revisions = accredited(year, **which).select_related(
            "assessment", "registration__resource", "pjm_terms"
        )
        revisions = revisions.defer("assessment__readings", "assessment__problems")
        # Many share these, so they aren't joined.
        revisions = revisions.prefetch_related(
            "registration__planning_year",
            "registration__organisation",
            "pjm_terms__zone",
            "pjm_terms__lse",
        )
        cases, overrides, now = [], overrides_for(year), clock.now()
        rules = PjmRules.for_year(year.period, overrides)
        for revision in revisions:
            case = CustomersCase(revision, now=now)
            case.terms, case.overrides, case.rules = revision.pjm_terms, overrides, rules
            cases.append(case)
        return cls(cases)

    def only(self, *, zone_id: int, product: str) -> "Timeline":
        """An amendment can change neither."""
        place = (zone_id, product)
        return Timeline([c for c in self.cases if (c.terms.zone_id, c.terms.product) == place])

    def on(self, day: date) -> list[CustomersCase]:
        return in_effect(day, ((tenure_of(case), case) for case in self.cases))

    def at(self, start: datetime) -> list[CustomersCase]:
        """As a test or an event found them. A removal that is dated back later isn't seen."""
        known = Timeline([case for case in self.cases if case.as_of <= start])
        return known.on(PjmRules.day_of(start))


class Tenure(NamedTuple):
    """Of one accredited revision."""

    registration_id: int
    effective_on: date
    ended_on: date | None


def tenure_of(case: CustomersCase) -> Tenure:
    return Tenure(case.registration.pk, case.effective_on, case.registration.ended_on)


def in_effect(day: date, oldest_first: Iterable[tuple[Tenure, T]]) -> list[T]:
    """A later revision replaces an earlier one from its own effective date."""
    latest = {
        tenure.registration_id: each
        for tenure, each in oldest_first
        if tenure.effective_on <= day <= (tenure.ended_on or day)
    }
    return list(latest.values())


def accredited(year: PlanningYear, **which: Any) -> QuerySet[Revision]:
    """Oldest first. `which` narrows them."""
    reviews = Review.objects.filter(outcome=Review.Outcome.ACCREDITED).values("revision")
    return Revision.objects.filter(
        pk__in=reviews, registration__planning_year=year, pjm_terms__isnull=False, **which
    ).order_by("registration", "number")
