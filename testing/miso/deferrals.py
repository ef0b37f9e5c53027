"""Where a deferral and its credit stand (BPM-011 §4.2.7.12)."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from django.db.models import Exists, OuterRef, QuerySet, Subquery

from core import clock
from markets.models import PlanningYear
from registrations import outlines
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Contest, Figure, Registration, Revision
from registrations.outlines import Outline
from rulebook.miso import calendar
from rulebook.periods import Season
from rulebook.quantities import at_least, excess
from testing.miso.evidence import Evidence, Route, after_forfeiture
from testing.miso.models import CreditEntry, DeferredTest, Demonstration, Forfeiture


@dataclass
class Use:
    """What has been done with a registration's capacity. The app above says, at start-up."""

    # Given their years by their ids, the seasons in which registrations were used or cleared.
    # It leaves out those that still might be, in any season.
    seasons: Callable[[Mapping[int, PlanningYear]], dict[int, set[str]]] = lambda years: {}
    # In the season where most has been converted to Zonal Resource Credits.
    converted_mw: Callable[[MisoCase], float] = lambda case: 0.0


use = Use()


@dataclass(frozen=True, kw_only=True)
class SeasonDue:
    season: Season
    due_on: date
    passed: bool
    # By the best test that was submitted in time. None if there was none.
    demonstrated_mw: float | None
    # What pays the multiple of the LMP if the resource is called, once the day has passed.
    deficiency_mw: float

    @property
    def state(self) -> str:
        if not self.deficiency_mw:
            return "Met"
        if not self.passed:
            return "To come"
        return "No test" if self.demonstrated_mw is None else "Short"

    @property
    def tone(self) -> str:
        return {"Met": "good", "To come": "neutral"}.get(self.state, "bad")


def tests_of(registration: Registration) -> QuerySet[DeferredTest]:
    return DeferredTest.objects.filter(revision__registration=registration)


def expected_mw(case: MisoCase) -> float:
    evidence = case.part(Evidence)
    if evidence.route != Route.DEFERRAL:
        return 0.0
    return float(max((evidence.documented_in(season) or 0 for season in case.seasons), default=0))


def is_borne_out(case: MisoCase) -> bool:
    """Whether the operator has verified a test of all that this revision expected."""
    verified = case.revision.miso_deferred_tests.filter(state=DeferredTest.State.VERIFIED)
    best = max((test.demonstrated_mw for test in verified), default=None)
    return best is not None and at_least(best, expected_mw(case))


def schedule(case: MisoCase) -> list[SeasonDue]:
    pk = case.registration.pk
    used = use.seasons({pk: case.year}).get(pk, case.seasons)
    return _schedule(
        expected_mw(case),
        [season for season in case.seasons if season in used],
        _tests_by_revision([case.revision.pk])[case.revision.pk],
        deadline=case.deadline,
        today=case.today,
    )


def awaited(registrations: QuerySet[Registration]) -> Iterator[tuple[Outline, SeasonDue]]:
    """The next test that each owes, if any, without building a case for each."""
    noticed = "in_force__miso_demonstration__notice__expected_mw"
    # Any test that is in by now is in time for the seasons still to come.
    in_full = _standing().filter(
        revision=OuterRef("in_force"), demonstrated_mw__gte=OuterRef(noticed)
    )
    forfeitures = Forfeiture.objects.filter(registration=OuterRef("pk")).order_by("remaining_mw")
    deferred = outlines.of(
        registrations.filter(~Exists(in_full), in_force__miso_demonstration__route=Route.DEFERRAL),
        revision="in_force",
        seasons="in_force__seasons",
        noticed_mw=noticed,
        left_mw=Subquery(forfeitures.values("remaining_mw")[:1]),
        has_lost_accounts=Exists(Contest.objects.filter(loser=OuterRef("pk"))),
    )
    if not deferred:
        return
    used = use.seasons({each.pk: each.year for each in deferred})
    tests = _tests_by_revision([each.facts["revision"] for each in deferred])
    today = clock.today(calendar.MARKET_ZONE)
    for each in deferred:
        facts = each.facts
        if facts["has_lost_accounts"]:
            expected = expected_mw(LMR.case(Revision.objects.get(pk=facts["revision"])))
        else:
            expected = float(after_forfeiture(facts["noticed_mw"] or Decimal(0), facts["left_mw"]))
        seasons = [Season(name) for name in facts["seasons"] if name in used.get(each.pk, [name])]
        own = tests[facts["revision"]]
        rows = _schedule(expected, seasons, own, deadline=each.deadline, today=today)
        if coming := next((due for due in rows if due.deficiency_mw and not due.passed), None):
            yield each, coming


def _standing() -> QuerySet[DeferredTest]:
    return DeferredTest.objects.exclude(state=DeferredTest.State.REJECTED)


def _tests_by_revision(revision_ids: Collection[int]) -> defaultdict[int, list[DeferredTest]]:
    tests = defaultdict(list)
    for test in _standing().filter(revision__in=revision_ids):
        tests[test.revision_id].append(test)
    return tests


def _schedule(
    expected: float,
    seasons: list[Season],
    tests: list[DeferredTest],
    *,
    deadline: Callable[[str], date],
    today: date,
) -> list[SeasonDue]:
    rows = []
    for season in seasons if expected else []:
        due_on = deadline(f"deferred_test_due_{season}")
        in_time = [
            test.demonstrated_mw
            for test in tests
            if calendar.market_day(test.submitted_at) <= due_on
        ]
        rows.append(
            SeasonDue(
                season=season,
                due_on=due_on,
                passed=today > due_on,
                demonstrated_mw=max(in_time, default=None),
                deficiency_mw=excess(expected, over=max(in_time, default=0)),
            )
        )
    return rows


def registered_mw(case: MisoCase) -> Decimal:
    """Its best season's capacity at the meter, before any gross-up."""
    results = [
        figure.calculation.result
        for (key, _), figure in case.figures.items()
        if key == Figure.CAPACITY
    ]
    at_the_meter = (
        min(each["accredited_mw"], each["maximum_mw"] - each["gross_up_mw"]) for each in results
    )
    return round(Decimal(max(at_the_meter, default=0)), 6)


def untested_mw(case: MisoCase) -> Decimal:
    on_credit = case.part(Evidence).route in Demonstration.ON_CREDIT
    if not on_credit or case.today > case.year.period.last_day or is_borne_out(case):
        return Decimal(0)
    return registered_mw(case)


def balance(registration: Registration) -> CreditEntry:
    """The ledger's last line, or an empty one."""
    nothing = Decimal("0.00")
    return registration.miso_credit.last() or CreditEntry(
        registration=registration, required=nothing, held=nothing
    )
