"""The credit that stands in for a deferred or waived test (BPM-011 §4.2.7.11 and §4.2.7.12)."""

from dataclasses import dataclass
from decimal import Decimal

from rulebook import wording
from rulebook.miso.parameters import DEFERRAL, MisoRules
from rulebook.quantities import ExactMw, cents
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True)
class Credit:
    credit: Decimal


def credit(*, untested_mw: ExactMw, rules: MisoRules) -> Worked[Credit]:
    work = Worksheet(DEFERRAL)
    work.step("Registered but not tested", wording.mw(untested_mw))
    amount = cents(untested_mw * work.parameter(rules.credit_per_mw))
    work.step("Credit due", wording.dollars(amount))
    return work.result(Credit(amount))


RULE = Rule(
    name="miso.credit",
    version=1,
    title="Credit for untested capacity",
    clause=DEFERRAL,
    function=credit,
    market=MisoRules,
)
