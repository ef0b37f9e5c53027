"""Answers, changes, energy and limits, in words."""

from collections.abc import Mapping

from core.templatetags.figures import ABSENT
from metering.reading import Answers, limits
from rulebook import wording

FILE_LIMIT = f"{limits.FILE_BYTES / limits.MEGABYTE:,g} MB"
CHANGES = ("added", "changed", "removed", "unchanged")
DATE_ORDERS: dict[bool | None, str] = {True: "the day comes first", False: "the month comes first"}
DECIMALS: dict[bool | None, str] = {
    True: "decimals follow a comma",
    False: "decimals follow a point",
}
CLOCKS: dict[bool | None, str] = {
    True: "times keep standard time all year",
    False: "times follow daylight saving",
}


def of_answers(answers: Answers) -> str:
    phrases = [
        answers.unit and f"the unit is {answers.unit}",
        answers.timezone and f"the time zone is {answers.timezone}",
        answers.stamps and f"times mark the {answers.stamps} of each interval",
        DATE_ORDERS.get(answers.day_first),
        DECIMALS.get(answers.decimal_comma),
        CLOCKS.get(answers.standard_time),
        *(f"column {index + 1} is “{role.label}”" for index, role in answers.roles.items()),
    ]
    return "; ".join(filter(None, phrases)) or "read it as the file says"


def of_changes(totals: Mapping[str, int]) -> str:
    """Such as "96 readings added, 4 changed"."""
    counts = [(totals[kind], kind) for kind in CHANGES if totals[kind]]
    if not counts:
        return "no readings"
    (count, kind), *others = counts
    first = f"{wording.count(count, 'reading')} {kind}"
    return ", ".join([first, *(f"{count:,} {kind}" for count, kind in others)])


def kwh(energy_kwh: float) -> str:
    return f"{energy_kwh:,.2f} kWh"


def demand(mw: float | None) -> str:
    """In kW below a megawatt, as the utility's own file and bill have it."""
    if mw is None:
        return ABSENT
    return wording.mw(mw) if mw >= 1 else f"{round(mw * 1000, 3):g} kW"
