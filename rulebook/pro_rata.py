"""An amount split by weights, so that the shares add up to the cent."""

from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Annotated

from pydantic import Field

from rulebook import wording
from rulebook.errors import RuleError
from rulebook.quantities import Dollars, cents
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet

CLAUSE = "Largest remainder"
# The steps before the first that names a party.
COMMON_STEPS = 2

Weight = Annotated[Decimal, Field(ge=0, le=10**15, decimal_places=20)]


@dataclass(frozen=True)
class Split:
    shares: dict[str, Decimal]


def pro_rata(*, amount: Dollars, weights: Mapping[str, Weight]) -> Worked[Split]:
    """Each share is rounded down. The cents left go to the largest remainders, ties by name."""
    total = sum(weights.values(), Decimal(0))
    if not total:
        raise RuleError("weights: at least one must be above zero.")
    work, whole = Worksheet(CLAUSE), int(abs(amount) * 100)
    work.step("Amount to share", wording.dollars(amount))
    work.step("Total of the weights", wording.number(total))
    exact_total = sum(map(Fraction, weights.values()))
    exact = {name: whole * Fraction(weights[name]) / exact_total for name in sorted(weights)}
    shares = {name: int(share) for name, share in exact.items()}
    by_remainder = sorted(exact, key=lambda name: (shares[name] - exact[name], name))
    for name in by_remainder[: whole - sum(shares.values())]:
        shares[name] += 1
    sign = -1 if amount < 0 else 1
    dollars = {name: cents(Decimal(sign * share) / 100) for name, share in shares.items()}
    for name, share in dollars.items():
        work.step(f"{name}, by a weight of {wording.number(weights[name])}", wording.dollars(share))
    return work.result(Split(dollars))


RULE = Rule(name="pro_rata", version=1, title="Pro rata split", clause=CLAUSE, function=pro_rata)
