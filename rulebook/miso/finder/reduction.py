"""The tests that show the largest targeted reduction (BPM-011 §4.2.7.10).

The manual lets any interval serve as a test, even a shutdown in the normal course of work.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

import numpy as np

from rulebook import wording
from rulebook.load import Load
from rulebook.miso.finder.search import TESTS_OFFERED, NotificationHours, Search, TestCount
from rulebook.miso.parameters import TESTING, MisoRules
from rulebook.miso.reduction_test import ReductionTest, reduction_test
from rulebook.quantities import DECIMALS, Instant
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True, kw_only=True)
class FoundTests:
    # Those of the best test, as `miso.reduction_test` takes them.
    starts: dict[str, datetime]
    end: datetime
    reduction_mw: float
    # The best first, each ending on a different market day.
    tests: tuple[ReductionTest, ...]


def find_test(
    *,
    loads: Mapping[str, Load],
    notification_hours: NotificationHours,
    search_from: Instant | None = None,
    search_until: Instant | None = None,
    count: TestCount = TESTS_OFFERED,
    rules: MisoRules,
) -> Worked[FoundTests]:
    """Each asset starts at its own highest reading within the notification time."""
    work = Worksheet(TESTING)
    search = Search.over(
        work,
        loads=loads,
        notification_hours=notification_hours,
        earliest=search_from,
        latest=search_until,
        rules=rules,
    )
    reductions = -search.end_loads(search.total())
    for asset in search.assets():
        reductions += search.start_loads(asset)
    ends = search.best_ends(reductions.round(DECIMALS), count=count)
    work.step("End times compared", f"{np.count_nonzero(~np.isnan(reductions)):,}")
    work.step("End with the largest reduction; of equals, the earliest", wording.instant(ends[0]))

    best = work.include(_test_ending(ends[0], search=search, rules=rules))
    others = [_test_ending(end, search=search, rules=rules).result for end in ends[1:]]
    others = [test for test in others if test.reduction_mw > 0]
    for test in others:
        work.step(f"Next best, ending {wording.instant(test.end)}", wording.mw(test.reduction_mw))
    return work.result(
        FoundTests(
            starts={meter: asset.start for meter, asset in best.assets.items()},
            end=best.end,
            reduction_mw=best.reduction_mw,
            tests=(best, *others),
        )
    )


def _test_ending(end: datetime, *, search: Search, rules: MisoRules) -> Worked[ReductionTest]:
    """Worked by the rule that verifies a test, so what is offered is what will be accepted."""
    starts = {meter: search.start_before(end, load) for meter, load in search.loads.items()}
    return reduction_test(loads=search.loads, starts=starts, end=end, rules=rules)


RULE = Rule(
    name="miso.find_test",
    version=1,
    title="Best real power tests",
    clause=TESTING,
    function=find_test,
    market=MisoRules,
)
