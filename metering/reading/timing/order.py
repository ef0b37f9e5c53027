"""Whether the day or the month is written first, decided from all the dates."""

from datetime import date

import numpy as np

from metering.reading.cells.dates import EPOCH_ORDINAL, Order
from metering.reading.errors import OpenAnswer, Unreadable
from metering.reading.findings import Findings
from metering.reading.timing.records import ABSENT, Records
from metering.reading.understanding import Origin

ORDERS = list(Order)
MONTH_FIRST, DAY_FIRST, YEAR_FIRST = range(3)


def date_order(stamps: Records, findings: Findings) -> int:
    """The position in `Order` under which the stamps' days are to be read."""
    days = stamps["at"]["days"]
    if (days == days[:, :1]).all():
        findings.settle("date_order", "as written", Origin.FILE, "the dates can be read one way")
        return MONTH_FIRST
    possible = _possible(stamps)
    given = None if findings.answers.day_first is None else int(findings.answers.day_first)
    best = _most_continuous(stamps, possible)
    if given in possible and given is not None and best != [YEAR_FIRST]:
        order, origin, evidence = given, Origin.ANSWER, "as answered"
    elif len(possible) == 1:
        order, origin, evidence = possible[0], Origin.FILE, "no other order fits every date"
    elif len(best) == 1:
        order, origin, evidence = best[0], Origin.SHAPE, "the days then follow one another"
    else:
        return _by_spelling(stamps, best, findings)
    if given is not None and given != order:
        findings.warn(f"The file's dates are written {ORDERS[order]}, and were read so.")
    findings.settle("date_order", ORDERS[order], origin, evidence)
    return order


def _possible(stamps: Records) -> list[int]:
    invalid = stamps["at"]["days"] == ABSENT
    misfits = invalid.sum(axis=0)
    if misfits.min():
        order = int(misfits.argmin())
        raise Unreadable(
            f"Line {stamps['line'][invalid[:, order].argmax()]}: the date can't be read "
            f"{ORDERS[order]}, as the other dates are."
        )
    return [order for order in range(len(ORDERS)) if not misfits[order]]


def _most_continuous(stamps: Records, orders: list[int]) -> list[int]:
    days = stamps["at"]["days"]
    scores = {order: int((np.diff(np.unique(days[:, order])) == 1).sum()) for order in orders}
    return [order for order in orders if scores[order] == max(scores.values())]


def _by_spelling(stamps: Records, orders: list[int], findings: Findings) -> int:
    """Where nothing shows otherwise, a two-digit year comes last, and 03.04 is in April."""
    days = stamps["at"]["days"]
    orders = [order for order in orders if order != YEAR_FIRST]
    differing = days[days[:, orders[0]] != days[:, orders[-1]]]
    if len(differing) and not stamps["at"]["dotted"].all():
        one, other = (date.fromordinal(EPOCH_ORDINAL + int(day)) for day in differing[0, :2])
        prompt = (
            f"The dates can be read two ways: {one.day} {one:%B %Y} or {other.day} {other:%B %Y}. "
            "Is the month or the day first?"
        )
        findings.ask(OpenAnswer("day_first", prompt, ((False, "Month first"), (True, "Day first"))))
        return MONTH_FIRST
    findings.settle("date_order", ORDERS[orders[-1]], Origin.SHAPE, "from how dates are spelled")
    return orders[-1]
