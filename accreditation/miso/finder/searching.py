"""A worker's part: the best tests on the draft's terms, then the best on some other terms."""

from collections.abc import Iterator, Mapping
from contextlib import suppress
from datetime import datetime
from decimal import ROUND_UP, Decimal
from functools import cached_property
from itertools import islice
from typing import Any

from accreditation.miso import prices
from accreditation.miso.finder import trial
from accreditation.miso.models import FoundTest, Price, TestSearch
from core import calculations, jobs
from core.errors import Refused
from core.models import Calculation, Job
from metering import blocks
from metering.models import Meter
from registrations.findings import listed
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Assessment, Figure
from registrations.workings import Workings
from rulebook import catalogue, wording
from rulebook.errors import RuleError
from rulebook.load import Load
from rulebook.miso import calendar
from rulebook.miso.finder.search import TESTS_OFFERED
from rulebook.periods import Period, Season
from rulebook.quantities import at_least
from testing.miso import measuring, validity
from testing.miso.evidence import Evidence
from testing.miso.models import RealPowerTest

OTHER_HOURS = [Decimal(1), Decimal(2), Decimal(4), Decimal(6)]
OTHER_LEVELS = [Decimal("0.5"), Decimal("1.5")]
# More than are offered, since some may lie on readings that were uploaded in advance.
CANDIDATES = 20
KILOWATT = Decimal("0.001")


def complete(job: Job, *, search_id: int) -> None:
    search = TestSearch.objects.get(pk=search_id)
    search.draft_version = search.revision.registration.version
    try:
        found = _Finder(search).run(job)
    except RuleError as error:
        raise Refused(str(error)) from error
    worked = [each for test in found for each in (test.test, test.valuation) if each]
    ids = calculations.store(worked)
    for calculation in worked:
        calculation.pk = ids[calculation.digest]
    FoundTest.objects.bulk_create(found)
    search.save()


class _Finder:
    def __init__(self, search: TestSearch) -> None:
        self.search = search
        self.case = LMR.case(search.revision)
        self.workings = Workings(self.case, Assessment(revision=search.revision))

    def run(self, job: Job) -> list[FoundTest]:
        require_searchable(self.case)
        hours, level = self.case.terms.notification_hours, self.case.terms.firm_service_level_mw
        assert hours
        try:
            found = self._best(hours, level, count=TESTS_OFFERED)
        except RuleError as error:
            # Hourly readings show no test at half an hour's notice, but may at a longer one.
            found, self.search.advice = [], f"{error} "
        self.search.advice += self._advice(found[0] if found else None)
        others = self._other_terms(hours, level, best=found[0] if found else None)
        for done, terms in enumerate(others, start=1):
            jobs.report_progress(job, done / (len(others) + 1))
            with suppress(RuleError):
                found += self._best(*terms, count=1, what_if=True)
        if self.prices:
            self.search.prices_of = f"{self.prices[0].planning_year} in {self.prices[0].zone}"
        return found

    @cached_property
    def period(self) -> Period:
        """A test under the earlier rules needs the operator's determination, so none is offered."""
        case = self.case
        opens = max(
            case.part(Evidence).window_opens,
            calendar.start_of_day(case.rules.testing_rules_start.value),
        )
        if case.now <= opens:
            raise Refused(f"A test for {case.year} counts only from {opens.date()}.")
        return Period(opens, case.now)

    @cached_property
    def loads(self) -> dict[str, Load]:
        meters = Meter.objects.filter(pk__in=self.case.assets.values("meter"))
        return blocks.loads(blocks.pin(meters, self.period))

    @cached_property
    def prices(self) -> list[Price]:
        lba = self.case.terms.lba
        return prices.latest_before(self.case.year, zone_id=lba.zone_id) if lba else []

    @cached_property
    def required_start_mw(self) -> float:
        """The highest of any season, so that one test serves them all."""
        nothing = dict.fromkeys(["start_mw", "end_mw", "firm_service_level_mw"], 0)
        required: list[float] = [
            self.workings.calculate(
                "miso.firm_service_test",
                {"season": season, **nothing},
                readings=self.workings.readings(season, period),
            ).result["required_start_mw"]
            for season, period in self.case.load_periods.items()
        ]
        return max(required)

    def _other_terms(
        self, hours: Decimal, level: Decimal | None, *, best: FoundTest | None
    ) -> list[tuple[Decimal, Decimal | None]]:
        asked_hours, asked_level = self.search.notification_hours, self.search.firm_service_level_mw
        longest = self.case.rules.maximum_notification_hours.value
        terms = {(each, level) for each in OTHER_HOURS if each <= longest}
        if level is not None:
            reached = [Decimal(str(max(best.test.result["end_mw"], 0)))] if best else []
            levels = [*reached, *(level * factor for factor in OTHER_LEVELS)]
            terms |= {(hours, each.quantize(KILOWATT, ROUND_UP)) for each in levels}
        terms.add(
            (asked_hours or hours, level if level is None or asked_level is None else asked_level)
        )
        return sorted(terms - {(hours, level)}, key=lambda each: (each[1] != level, each))

    def _best(
        self, hours: Decimal, level: Decimal | None, *, count: int, what_if: bool = False
    ) -> list[FoundTest]:
        case = trial.supposing(self.search.revision, hours=hours, level_mw=level)
        valid = (
            test
            for test in self._candidates(
                case, count=CANDIDATES if self._has_readings_in_advance else count
            )
            if not validity.faults(case.part(Evidence), test, as_of=case.now)
        )
        return [self._tried(case, test, what_if=what_if) for test in islice(valid, count)]

    @cached_property
    def _has_readings_in_advance(self) -> bool:
        return blocks.uploaded_in_advance(
            Meter.objects.filter(pk__in=self.case.assets.values("meter")), self.period
        )

    def _candidates(self, case: MisoCase, *, count: int) -> Iterator[RealPowerTest]:
        rule, inputs = (
            "miso.find_test",
            dict[str, Any](
                planning_year=str(case.year),
                notification_hours=case.terms.notification_hours,
                search_from=self.period.start,
                search_until=self.period.end,
                count=count,
            ),
        )
        if case.terms.firm_service:
            rule = "miso.find_firm_service_test"
            inputs |= {
                "required_start_mw": self.required_start_mw,
                "firm_service_level_mw": case.terms.firm_service_level_mw,
            }
        for each in catalogue.run(rule, inputs, loads=self.loads, overrides=case.overrides).result[
            "tests"
        ]:
            starts = {
                meter: each["assets"][meter]["start"] if "assets" in each else each["start"]
                for meter in self.loads
            }
            start, end = (datetime.fromisoformat(each[edge]) for edge in ("start", "end"))
            yield RealPowerTest(
                revision=case.revision,
                start=start,
                end=end,
                asset_starts=starts,
                took_part=list(starts),
            )

    def _tried(self, case: MisoCase, test: RealPowerTest, *, what_if: bool) -> FoundTest:
        figures = trial.try_test(case, self.workings, test)
        shown, earned, short = (
            figures.by_season(key)
            for key in (measuring.TESTED, Figure.CAPACITY, measuring.SHORTFALL)
        )
        problem = " ".join(each["message"] for each in figures.problems)
        if not shown:
            raise RuleError(problem)
        capacity = {season: figure.mw for season, figure in earned.items()}
        return FoundTest(
            search=self.search,
            what_if=what_if,
            notification_hours=case.terms.notification_hours or 0,
            firm_service_level_mw=case.terms.firm_service_level_mw,
            start=test.start,
            end=test.end,
            asset_starts=test.asset_starts,
            shortfall_mw=max((figure.mw for figure in short.values()), default=None),
            capacity_mw=capacity,
            problem=problem,
            test=next(iter(shown.values())).calculation,
            valuation=self._valued(capacity),
        )

    def _valued(self, capacity_mw: Mapping[Season, float]) -> Calculation | None:
        priced = {price.season: price.per_mw_day for price in self.prices}
        if not capacity_mw or not capacity_mw.keys() <= priced.keys():
            return None
        return self.workings.calculate(
            "miso.capacity_value", {"capacity_mw": capacity_mw, "price_per_mw_day": priced}
        )

    def _advice(self, best: FoundTest | None) -> str:
        terms, least = self.case.terms, self.case.rules.minimum_size_mw
        if terms.firm_service and (best is None or best.shortfall_mw):
            start = Decimal(str(self.required_start_mw)).quantize(KILOWATT, ROUND_UP)
            level = terms.firm_service_level_mw or Decimal(0)
            end = f"{level:.3f} MW" if level == round(level, 3) else wording.mw(level)
            return (
                f"Nothing in the readings passes. A test must start at or above {start} MW and "
                f"end at or below {end}."
            )
        if not terms.firm_service and (
            best is None or not at_least(best.test.result["reduction_mw"], least.value)
        ):
            return (
                "Nothing in the readings is large enough. A test must show a reduction of at "
                f"least {least.text}."
            )
        return ""


def require_searchable(case: MisoCase) -> None:
    terms = case.terms
    needed = {
        "its seasons": case.seasons,
        "its baseline type": terms.baseline,
        "its firm service level": not terms.firm_service or terms.firm_service_level_mw is not None,
        "its notification time": terms.notification_hours,
        "its assets": case.asset_count,
    }
    if missing := [what for what, given in needed.items() if not given]:
        raise Refused(f"The search needs {listed(missing, most=5)}.")
