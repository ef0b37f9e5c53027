"""A table with a row for each hour: every reading in it, and their total."""

from collections.abc import Mapping, Sequence
from datetime import datetime

import numpy as np

from accreditation.miso.workpaper.sheet import MOST_COLUMNS, Formula, Given, Sheet, column
from rulebook import wording
from rulebook.load import HOUR_SECONDS, Load
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.periods import HOUR

# Beyond this a workbook is too slow to open, and each hour is given as its total alone.
MOST_READINGS = 500_000
_FIRST = 4


def write(
    sheet: Sheet,
    loads: Mapping[str, Load],
    hours: Sequence[datetime],
    *,
    flag: str,
    flagged: Sequence[bool],
) -> range:
    """Column B has each hour's total, and D has it again where C flags it. Gives their rows."""
    start, end = min(hours), max(hours) + HOUR
    places = [(hour - start) // HOUR for hour in hours]
    parts = {
        meter: load.between(start, end).mw.reshape(-1, HOUR_SECONDS // load.slot_seconds)[places]
        for meter, load in loads.items()
    }
    width = sum(part.shape[1] for part in parts.values())
    if width * len(hours) > MOST_READINGS or width + _FIRST > MOST_COLUMNS:
        sheet.note(
            f"Its {len(loads):,} meters have too many readings to list, so each hour is "
            "their total."
        )
        parts = {
            "Total": sum(
                (part.mean(axis=1, keepdims=True) for part in parts.values()),
                np.zeros((len(hours), 1)),
            )
        }
    labels = [
        f"{meter} at :{60 * n // part.shape[1]:02}"
        for meter, part in parts.items()
        for n in range(part.shape[1])
    ]
    weights = np.concatenate([np.full(part.shape[1], 1 / part.shape[1]) for part in parts.values()])
    readings = np.hstack(list(parts.values()))
    first, last = column(_FIRST), column(_FIRST + len(labels) - 1)

    sheet.header("Hour starting", "Total (MW)", flag, "Total, if so", *labels)
    shares = f"${first}${sheet.next_row}:${last}${sheet.next_row}"
    sheet.row("Each reading's share of its hour", "", "", "", *weights.tolist())
    top = sheet.next_row
    for hour, mw, counts in zip(hours, readings, flagged, strict=True):
        row, total = sheet.next_row, "" if np.isnan(mw).any() else float(mw @ weights)
        cells = f"{first}{row}:{last}{row}"
        sheet.row(
            wording.instant(hour.astimezone(MARKET_ZONE)),
            Formula(f'IF(COUNT({cells})={len(labels)},SUMPRODUCT({shares},{cells}),"")', total),
            Given(int(counts)),
            Formula(f'IF(C{row}=1,B{row},"")', total if counts else ""),
            *map(Given, mw.tolist()),
        )
    return range(top, sheet.next_row)
