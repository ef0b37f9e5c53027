"""What cleared capacity is paid for one day."""

from dataclasses import dataclass
from decimal import Decimal

from rulebook import wording
from rulebook.miso.capacity_value import Price
from rulebook.miso.parameters import PERFORMANCE, TARIFF, MisoRules
from rulebook.quantities import ExactMw, cents
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True)
class Payment:
    payment: Decimal


def capacity_payment(
    *, cleared_mw: ExactMw, price_per_mw_day: Price, eligible: bool = True, rules: MisoRules
) -> Worked[Payment]:
    work = Worksheet(TARIFF)
    work.step("Cleared", wording.mw(cleared_mw))
    work.step("Auction clearing price", f"{wording.dollars(price_per_mw_day)} a MW-day")
    if not eligible:
        work.step("The resource is disqualified on this day", "No payment", PERFORMANCE)
    payment = cents(cleared_mw * price_per_mw_day * eligible)
    work.step("Payment for the day", wording.dollars(payment))
    return work.result(Payment(payment))


RULE = Rule(
    name="miso.capacity_payment",
    version=1,
    title="Daily capacity payment",
    clause=TARIFF,
    function=capacity_payment,
    market=MisoRules,
)
