"""What a revision offers as proof of its capability."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from decimal import Decimal
from functools import cached_property

from django.db.models import Count, Min, Sum

from registrations.findings import listed
from registrations.memory import remembered
from registrations.miso.case import MisoCase
from registrations.miso.models import Terms
from rulebook.miso import calendar
from rulebook.periods import Period, Season
from testing.miso.models import Demonstration, Determination, Forfeiture, RealPowerTest, TestRecord

Route = Demonstration.Route


class Evidence:
    """Get it with `case.part(Evidence)`, so that each fact is fetched once."""

    def __init__(self, case: MisoCase) -> None:
        self.case = case
        self._times: dict[int, Times] = {}

    @classmethod
    def preload(cls, cases: Sequence[MisoCase]) -> None:
        """What `documented_mw` depends on, for many at once."""
        said = Demonstration.objects.filter(revision__in=[case.revision for case in cases])
        by_revision = {each.revision_id: each for each in said.select_related("notice")}
        forfeitures = Forfeiture.objects.filter(
            registration__in=[case.registration for case in cases]
        ).order_by()
        left = dict(forfeitures.values_list("registration").annotate(Min("remaining_mw")))
        for case in cases:
            evidence, revision = case.part(cls), case.revision
            evidence.demonstration = by_revision.get(revision.pk) or Demonstration(
                revision=revision
            )
            evidence._unforfeited_mw = left.get(case.registration.pk)

    @cached_property
    def demonstration(self) -> Demonstration:
        """Until somebody says otherwise, it is a test."""
        revision = self.case.revision
        return Demonstration.objects.filter(revision=revision).first() or Demonstration(
            revision=revision
        )

    @property
    def route(self) -> str:
        return self.demonstration.route

    @cached_property
    def recorded_tests(self) -> list[RealPowerTest]:
        if self.route != Route.TEST:
            return []
        tests = self.case.revision.miso_tests.all()
        # These name every meter, and what a page needs of them is remembered.
        by_meter = ("took_part", "asset_starts", "asset_ends")
        return list(tests.defer(*by_meter) if self.case.memory_mark else tests)

    def test_for(self, season: Season) -> RealPowerTest | None:
        by_season = {test.season: test for test in self.recorded_tests}
        return by_season.get(season) or by_season.get("")

    @property
    def tests(self) -> list[RealPowerTest]:
        """Those that some registered season relies on."""
        return list(dict.fromkeys(filter(None, map(self.test_for, self.case.seasons))))

    @cached_property
    def determinations(self) -> dict[str, Determination]:
        return {each.subject: each for each in self.case.revision.miso_determinations.all()}

    @cached_property
    def documented_mw(self) -> Decimal | None:
        """What stands in for a test's result, for all the assets."""
        return self._documented(share=Decimal(1))

    def documented_in(self, season: Season) -> Decimal | None:
        """The same, less the share of any account that has gone to another registration."""
        case = self.case
        if not case.has_lost_accounts or case.assets_in(season).count() == case.asset_count:
            return self.documented_mw
        unstated = self.case.assets.filter(reduction_mw=None).exists()
        weight = Count("pk") if unstated else Sum("reduction_mw", default=0)
        kept, whole = (
            Decimal(assets.aggregate(weight=weight)["weight"])
            for assets in (self.case.assets_in(season), self.case.assets)
        )
        return self._documented(share=kept / whole)

    @cached_property
    def _unforfeited_mw(self) -> Decimal | None:
        forfeitures = self.case.registration.miso_forfeitures
        return min(forfeitures.values_list("remaining_mw", flat=True), default=None)

    def _documented(self, *, share: Decimal) -> Decimal | None:
        said = self.demonstration
        if self.route == Route.DEFERRAL and said.notice:
            return after_forfeiture(_share_of(said.notice.expected_mw, share), self._unforfeited_mw)
        if self.route in Demonstration.WAIVERS and said.documented_mw is not None:
            return _share_of(said.documented_mw, share)
        return None

    @cached_property
    def meters(self) -> list[str]:
        return _meter_numbers(self.case)

    def times(self, test: TestRecord) -> "Times":
        """Kept for the tests that are recorded, which several checks ask about."""
        recorded = vars(self).get("recorded_tests", [])
        # The finder tries one unsaved test after another as the recorded one.
        if test.pk is None or not any(test is each for each in recorded):
            return Times(self, test, recorded=False)
        return self._times.setdefault(test.pk, Times(self, test, recorded=True))

    @property
    def absent(self) -> str:
        """The meters that missed any of the tests that count, in words."""
        return _absent(self.case, [test.pk for test in self.tests])

    @property
    def window_opens(self) -> datetime:
        return calendar.start_of_day(self.case.rules.dates["test_window_opens"])

    def is_early(self, test: TestRecord) -> bool:
        """Whether it falls under revision 31 of the manual."""
        starts = (start for start, _ in self.times(test).spans)
        return (
            calendar.market_day(min(starts, default=test.start))
            < self.case.rules.testing_rules_start.value
        )

    def baseline_method(self, test: TestRecord) -> str:
        """The method that a test is measured by. Empty when that is the load at its start."""
        terms = self.case.terms
        by_baseline = terms.residential or test.measured_from == TestRecord.MeasuredFrom.BASELINE
        direct = terms.firm_service or terms.method == Terms.Method.METER_BEFORE
        return terms.method if by_baseline and not direct else ""


@remembered
def _meter_numbers(case: MisoCase) -> list[str]:
    return list(case.assets.values_list("meter__number", flat=True))


# A recorded test is replaced and never edited, so its id stands for all that it says.


@remembered
def _recorded_spans(
    case: MisoCase, test_id: int, firm_service: bool
) -> set[tuple[datetime, datetime]]:
    evidence = case.part(Evidence)
    return _spans(evidence.times(next(t for t in evidence.recorded_tests if t.pk == test_id)))


@remembered
def _absent(case: MisoCase, test_ids: list[int]) -> str:
    evidence = case.part(Evidence)
    tests = (test for test in evidence.recorded_tests if test.pk in test_ids)
    in_all = set.intersection(*(set(test.took_part) for test in tests))
    return listed(meter for meter in evidence.meters if meter not in in_all)


def _spans(times: "Times") -> set[tuple[datetime, datetime]]:
    return set(zip(times.starts.values(), times.ends.values(), strict=True))


def after_forfeiture(expected_mw: Decimal, left_mw: Decimal | None) -> Decimal:
    return expected_mw if left_mw is None else min(expected_mw, left_mw)


def _share_of(mw: Decimal, share: Decimal) -> Decimal:
    """To the watt, as stated figures are."""
    return round(mw * share, 6)


class Times:
    """A test's start and end for each meter that counts, in one order."""

    def __init__(self, evidence: Evidence, test: TestRecord, *, recorded: bool) -> None:
        self._evidence, self._test, self._recorded = evidence, test, recorded
        self._firm_service = evidence.case.terms.firm_service
        self.hold = timedelta(minutes=evidence.case.rules.test_duration_minutes.value)

    @cached_property
    def starts(self) -> dict[str, datetime]:
        """Every asset counts towards a firm service level; otherwise, those that took part."""
        test, meters = self._test, self._evidence.meters
        counted = meters if self._firm_service else filter(set(test.took_part).__contains__, meters)
        starts = dict.fromkeys(counted, test.start)
        return starts | {each: test.start_of(each) for each in test.asset_starts if each in starts}

    @cached_property
    def ends(self) -> dict[str, datetime]:
        test = self._test
        ends, own = (
            dict.fromkeys(self.starts, test.end),
            test.asset_ends if self._firm_service else {},
        )
        return ends | {each: test.end_of(each) for each in own if each in ends}

    @cached_property
    def spans(self) -> set[tuple[datetime, datetime]]:
        """The different starts and ends. Thousands of meters usually share one."""
        if self._recorded:
            return _recorded_spans(self._evidence.case, self._test.pk, self._firm_service)
        return _spans(self)

    @cached_property
    def period(self) -> Period:
        starts, ends = zip(*self.spans, strict=True)
        return Period(min(starts), max(ends) + self.hold)

    @cached_property
    def longest(self) -> timedelta:
        return max(end - start for start, end in self.spans)
