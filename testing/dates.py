"""A date such as 02/08/2025 is read month first only where the dates around it show that it is."""

import re
from collections.abc import Iterable
from typing import Any

from django import forms

from metering.rows import CheckedRows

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


class DatedRow(forms.Form):
    """A spreadsheet's row. Once all are read, call `reject_doubtful_dates`."""

    def clean(self) -> dict[str, Any]:
        written = {
            name: self.data.get(name) or ""
            for name, field in self.fields.items()
            if isinstance(field, forms.DateField | forms.DateTimeField)
        }
        return {**self.cleaned_data, "as_written": written}


def reject_doubtful_dates(checked: CheckedRows) -> None:
    written = {row: values["as_written"] for row, values in checked.valid.items()}
    doubtful = set(in_doubt(text for cells in written.values() for text in cells.values()))
    for row, cells in written.items():
        faults = {name: [explain_doubt(text)] for name, text in cells.items() if text in doubtful}
        if faults:
            checked.reject(row, faults)
