"""Answers, energy and limits, in words."""

from metering.reading import Answers, limits

FILE_LIMIT = f"{limits.FILE_BYTES / limits.MEGABYTE:,g} MB"
DATE_ORDERS: dict[bool | None, str] = {True: "the day comes first", False: "the month comes first"}
DECIMALS: dict[bool | None, str] = {
    True: "decimals follow a comma",
    False: "decimals follow a point",
}


def of(answers: Answers) -> str:
    phrases = [
        answers.unit and f"the unit is {answers.unit}",
        answers.timezone and f"the time zone is {answers.timezone}",
        answers.stamps and f"times mark the {answers.stamps} of each interval",
        DATE_ORDERS.get(answers.day_first),
        DECIMALS.get(answers.decimal_comma),
        *(f"column {index + 1} is “{role.label}”" for index, role in answers.roles.items()),
    ]
    return "; ".join(filter(None, phrases)) or "read it as the file says"


def kwh(energy_kwh: float) -> str:
    return f"{energy_kwh:,.2f} kWh"
