"""Values as an analyst reads them in a calculation's steps: with their unit or their zone."""

from datetime import date, datetime
from decimal import Decimal


def number(value: float | Decimal) -> str:
    """Up to six decimals, which for megawatts is one watt."""
    text = f"{value:,.6f}".rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def mw(value: float | Decimal) -> str:
    return f"{number(value)} MW"


def percent(share: float) -> str:
    return f"{number(round(share * 100, 3))}%"


def dollars(amount: Decimal) -> str:
    return f"{'-' if amount < 0 else ''}${abs(amount):,.2f}"


def count(amount: float, noun: str) -> str:
    return f"{number(amount)} {noun}{'' if amount == 1 else 's'}"


def day(value: date) -> str:
    return f"{value:%a} {value:%Y-%m-%d}"


def instant(value: datetime) -> str:
    return f"{value:%Y-%m-%d %H:%M %Z}"


def hour(within: datetime) -> str:
    """The hour that holds an instant, named as the markets name it."""
    return f"hour ending {within.hour + 1} {within:%Z} on {within:%Y-%m-%d}"


def yes_or_no(value: bool) -> str:
    return "Yes" if value else "No"
