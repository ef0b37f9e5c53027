"""A worker's part: the best tests on the draft's terms, then the best on some other terms."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cached_property
from math import isclose

from accreditation.miso import prices
from accreditation.miso.finder import advice, trial
from accreditation.miso.finder.candidates import Candidate, Candidates
from accreditation.miso.models import FoundTest, Price, TestSearch
from core import calculations, jobs
from core.errors import Refused
from core.models import Calculation, Job
from registrations.findings import listed
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Assessment, Figure
from registrations.workings import Workings
from rulebook.errors import RuleError
from rulebook.miso.finder.search import TESTS_OFFERED
from rulebook.periods import Season
from testing.miso import measuring

# How many are tried when the largest drops in load aren't sure to earn most.
WIDER_FIELD = 20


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


def require_searchable(case: MisoCase) -> None:
    terms, details = case.terms, trial.method_details(case)
    needed = {
        "its seasons": case.seasons,
        "its baseline type": terms.baseline,
        "its firm service level": not terms.firm_service or terms.firm_service_level_mw is not None,
        "its notification time": terms.notification_hours,
        "its assets": case.asset_count,
    }
    if missing := [what for what, given in needed.items() if not given]:
        raise Refused(f"The search needs {listed(missing, most=5)}.")
    if "custom_baseline_mw" in details:
        raise Refused("A custom baseline holds for one test only, so no other can be valued.")
    if any(value in (None, {}) for value in details.values()):
        raise Refused(
            "The search needs the details of its measurement method. Save any test with them on "
            "the Test tab first."
        )


class _Finder:
    def __init__(self, search: TestSearch) -> None:
        self.search = search
        self.case = LMR.case(search.revision)
        self.workings = Workings(self.case, Assessment(revision=search.revision))
        self.candidates = Candidates(self.case, self.workings)

    def run(self, job: Job) -> list[FoundTest]:
        case, search = self.case, self.search
        require_searchable(case)
        assert case.terms.notification_hours
        own = trial.Terms(case.terms.notification_hours, case.terms.firm_service_level_mw)
        try:
            found = self._best(own, count=TESTS_OFFERED)
        except RuleError as error:
            # Hourly readings show no test at half an hour's notice, but may at a longer one.
            found, search.advice = [], f"{error} "
        best = found[0] if found else None
        search.advice += advice.what_a_test_must_show(case, self.candidates, best)
        others = advice.other_terms(case, own, search=search, best=best)
        for done, terms in enumerate(others, start=1):
            jobs.report_progress(job, done / (len(others) + 1))
            with suppress(RuleError):
                found += self._best(terms, count=1, what_if=True)
        if self.prices:
            search.prices_of = f"{self.prices[0].planning_year} in {self.prices[0].zone}"
        return found

    @cached_property
    def prices(self) -> list[Price]:
        lba = self.case.terms.lba
        return prices.latest_before(self.case.year, zone_id=lba.zone_id) if lba else []

    def _best(self, terms: trial.Terms, *, count: int, what_if: bool = False) -> list[FoundTest]:
        """By what each earns. A baseline, or an asset that can't count, changes the order."""
        case = trial.supposing(self.search.revision, terms)
        for field in (count, WIDER_FIELD):
            tried = [
                (candidate, trial.try_test(case, self.workings, candidate))
                for candidate in self.candidates.on_terms_of(case, count=field)
            ]
            if all(figures and _shows(figures, candidate.drop_mw) for candidate, figures in tried):
                break
        allowed = [(candidate, figures) for candidate, figures in tried if figures]
        found = [
            self._found(terms, candidate, figures, what_if=what_if)
            for candidate, figures in allowed
            if figures.by_season(measuring.TESTED)
        ]
        if allowed and not found:
            raise RuleError(_problem(allowed[0][1]))
        return sorted(found, key=lambda test: -sum(test.capacity_mw.values()))[:count]

    def _found(
        self, terms: trial.Terms, candidate: Candidate, figures: Workings, *, what_if: bool
    ) -> FoundTest:
        shown, earned, short = map(
            figures.by_season, [measuring.TESTED, Figure.CAPACITY, measuring.SHORTFALL]
        )
        capacity = {season: figure.mw for season, figure in earned.items()}
        return FoundTest(
            search=self.search,
            what_if=what_if,
            notification_hours=terms.hours,
            firm_service_level_mw=terms.level_mw,
            start=candidate.start,
            end=candidate.end,
            asset_starts={meter: at.isoformat() for meter, at in candidate.asset_starts.items()},
            shortfall_mw=max((figure.mw for figure in short.values()), default=None),
            capacity_mw=capacity,
            problem=_problem(figures),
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


def _shows(figures: Workings, mw: float) -> bool:
    shown = figures.by_season(measuring.TESTED).values()
    return bool(shown) and all(isclose(figure.mw, mw, abs_tol=1e-6) for figure in shown)


def _problem(figures: Workings) -> str:
    return " ".join(each["message"] for each in figures.problems)
