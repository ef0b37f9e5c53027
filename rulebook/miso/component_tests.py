"""A firm service level's components, each tested at its own time (BPM-011 §4.2.7.10)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import datetime

from rulebook import wording
from rulebook.errors import RuleError
from rulebook.load import Load
from rulebook.miso.parameters import TESTING, MisoRules
from rulebook.miso.reduction_test import ReductionTest, reduction_test
from rulebook.quantities import Instant, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True, kw_only=True)
class ComponentTests:
    start_mw: float
    end_mw: float
    reduction_mw: float
    # The longest that any component took.
    notification_hours: float
    # One for each end time, earliest first.
    tests: tuple[ReductionTest, ...]


def component_tests(
    *,
    loads: Mapping[str, Load],
    starts: Mapping[str, Instant],
    ends: Mapping[str, Instant],
    rules: MisoRules,
) -> Worked[ComponentTests]:
    """Components that share an end are one test. The tests' loads are added up."""
    if starts.keys() != ends.keys() or not starts:
        raise RuleError("ends: give a start and an end for each meter.")
    work = Worksheet(TESTING)
    by_end: dict[datetime, dict[str, datetime]] = {}
    for meter, end in ends.items():
        by_end.setdefault(end, {})[meter] = starts[meter]
    tests = tuple(
        work.include(
            reduction_test(
                loads={meter: loads[meter] for meter in group if meter in loads},
                starts=group,
                end=end,
                rules=rules,
            )
        )
        for end, group in sorted(by_end.items())
    )
    start_mw, end_mw = (
        math.fsum(test.start_mw for test in tests),
        math.fsum(test.end_mw for test in tests),
    )
    work.step(f"Start loads of {wording.count(len(tests), 'test')}", wording.mw(start_mw))
    work.step("Their end loads", wording.mw(end_mw))
    work.step("Reduction", wording.mw(start_mw - end_mw))
    return work.result(
        ComponentTests(
            start_mw=tidy(start_mw),
            end_mw=tidy(end_mw),
            reduction_mw=tidy(start_mw - end_mw),
            notification_hours=max(test.notification_hours for test in tests),
            tests=tests,
        )
    )


RULE = Rule(
    name="miso.component_tests",
    version=1,
    title="Real power tests of components",
    clause=TESTING,
    function=component_tests,
    market=MisoRules,
)
