"""How far a deferred test bears out its notice (BPM-011 §4.2.7.12)."""

from dataclasses import dataclass

from rulebook import wording
from rulebook.errors import RuleError
from rulebook.miso.parameters import DEFERRAL, MisoRules
from rulebook.quantities import Mw, SignedMw, excess
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True, kw_only=True)
class DeferredTest:
    demonstrated_mw: float
    deficiency_mw: float
    satisfied: bool


def deferred_test(
    *,
    expected_mw: Mw,
    tested_mw: SignedMw | None = None,
    shortfall_mw: Mw | None = None,
    rules: MisoRules,
) -> Worked[DeferredTest]:
    """A targeted reduction gives what it tested. A firm service level gives its shortfall."""
    work = Worksheet(DEFERRAL)
    work.step("Expected in the deferral notice, less anything forfeited", wording.mw(expected_mw))
    if tested_mw is not None and shortfall_mw is None:
        work.step("Reduction achieved in the test", wording.mw(tested_mw))
        demonstrated = max(tested_mw, 0.0)
    elif shortfall_mw is not None and tested_mw is None:
        work.step("Less the firm service test's shortfall", wording.mw(shortfall_mw))
        demonstrated = excess(expected_mw, over=shortfall_mw)
    else:
        raise RuleError("tested_mw: give either this or shortfall_mw.")
    deficiency = excess(expected_mw, over=demonstrated)
    work.step("Deficiency", wording.mw(deficiency))
    if deficiency:
        work.parameter(rules.untested_penalty_factor)
    work.step("Demonstrated", wording.mw(demonstrated))
    return work.result(
        DeferredTest(
            demonstrated_mw=demonstrated, deficiency_mw=deficiency, satisfied=not deficiency
        )
    )


RULE = Rule(
    name="miso.deferred_test",
    version=1,
    title="Deferred test",
    clause=DEFERRAL,
    function=deferred_test,
    market=MisoRules,
)
