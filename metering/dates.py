"""A date such as 02/08/2025 is read month first only where the dates around it show that it is."""

import re
from collections.abc import Iterable

_SLASHED = re.compile(r"\s*(\d{1,2})/(\d{1,2})/")
_MONTHS = 12


def in_doubt(texts: Iterable[str]) -> list[str]:
    """Those that would be another day if the day came first, unless one of them rules that out."""
    found = [(text, int(both[1]), int(both[2])) for text in texts if (both := _SLASHED.match(text))]
    if any(first <= _MONTHS < second for _, first, second in found):
        return []
    return [text for text, first, second in found if first != second and first <= _MONTHS]


def explain_doubt(text: str) -> str:
    return f"“{text}” could have the month or the day first. Write the year first: YYYY-MM-DD."
