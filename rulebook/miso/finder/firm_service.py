"""The tests that prove a firm service level, or come closest to it (BPM-011 §4.2.7.10)."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from datetime import datetime

import numpy as np

from rulebook import wording
from rulebook.load import Load
from rulebook.miso.finder.search import TESTS_OFFERED, NotificationHours, Search, TestCount
from rulebook.miso.firm_service_test import Verdict, judge
from rulebook.miso.parameters import TESTING, MisoRules
from rulebook.miso.reduction_test import ReductionTest, reduction_test
from rulebook.quantities import DECIMALS, Instant, Mw, SignedMw
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True, kw_only=True)
class FoundTest(Verdict):
    start: datetime
    end: datetime
    start_mw: float
    end_mw: float
    notification_hours: float
    under_earlier_rules: bool


@dataclass(frozen=True, kw_only=True)
class FoundTests:
    # Those of the best test.
    start: datetime
    end: datetime
    shortfall_mw: float
    passed: bool
    # The best first, each ending on a different market day.
    tests: tuple[FoundTest, ...]


def find_firm_service_test(
    *,
    loads: Mapping[str, Load],
    notification_hours: NotificationHours,
    required_start_mw: SignedMw,
    firm_service_level_mw: Mw,
    search_from: Instant | None = None,
    search_until: Instant | None = None,
    count: TestCount = TESTS_OFFERED,
    rules: MisoRules,
) -> Worked[FoundTests]:
    """The least shortfall wins, then the largest reduction, then the earliest.

    The assets share one start, since the required start is a figure of their total load.
    """
    work = Worksheet(TESTING)
    search = Search.over(
        work,
        loads=loads,
        notification_hours=notification_hours,
        earliest=search_from,
        latest=search_until,
        rules=rules,
    )
    work.step("A test must start at or above", wording.mw(required_start_mw))
    work.step("It must end at or below", wording.mw(firm_service_level_mw))

    total = search.total()
    # Otherwise the float error of a sum would choose between starts that are equal.
    total.mw.round(DECIMALS, out=total.mw)
    high, low = search.start_loads(total), search.end_loads(total)
    shortfalls = (required_start_mw - high).clip(min=0) + (low - firm_service_level_mw).clip(min=0)
    ends = search.best_ends(-shortfalls.round(DECIMALS), (high - low).round(DECIMALS), count=count)
    work.step("End times compared", f"{np.count_nonzero(~np.isnan(shortfalls)):,}")

    work.parameter(rules.testing_rules_start)
    tests = []
    for end in ends:
        starts = dict.fromkeys(loads, search.start_before(end, total))
        shown = reduction_test(loads=loads, starts=starts, end=end, rules=rules).result
        tests.append(_judged(shown, required_mw=required_start_mw, level_mw=firm_service_level_mw))
        _explain(work, tests[-1])
    best = tests[0]
    return work.result(
        FoundTests(
            start=best.start,
            end=best.end,
            shortfall_mw=best.shortfall_mw,
            passed=best.passed,
            tests=tuple(tests),
        )
    )


def _judged(test: ReductionTest, *, required_mw: float, level_mw: float) -> FoundTest:
    verdict = judge(
        start_mw=test.start_mw, end_mw=test.end_mw, required_start_mw=required_mw, level_mw=level_mw
    )
    return FoundTest(
        **asdict(verdict),
        start=test.start,
        end=test.end,
        start_mw=test.start_mw,
        end_mw=test.end_mw,
        notification_hours=test.notification_hours,
        under_earlier_rules=test.under_earlier_rules,
    )


def _explain(work: Worksheet, test: FoundTest) -> None:
    work.step(
        f"From {wording.mw(test.start_mw)} at {wording.instant(test.start)} "
        f"to {wording.mw(test.end_mw)} at {test.end:%H:%M}",
        "Passes" if test.passed else f"Short by {wording.mw(test.shortfall_mw)}",
    )


RULE = Rule(
    name="miso.find_firm_service_test",
    version=1,
    title="Best firm service level tests",
    clause=TESTING,
    function=find_firm_service_test,
    market=MisoRules,
)
