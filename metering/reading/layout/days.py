"""Tables in which a row holds a day, or a column does."""

from collections.abc import Mapping, Sequence

import numpy as np

from metering.reading.cells import words as w
from metering.reading.cells.moments import Clock, Moment, parse_moment
from metering.reading.layout import headings
from metering.reading.layout.locate import is_written_time
from metering.reading.layout.profile import Profile

DAY_WIDTHS = (24, 25, 48, 50, 96, 100, 144, 288, 300)
# The part of a reading's start, and of its end, that its column's heading gives.
Label = tuple[Moment, Moment | None]


def clock_labels(columns: Sequence[Profile]) -> dict[int, Label]:
    """The time for each column, where a row holds a day."""
    timed = [column for column in columns[:12] if column.written_times]
    if any(len({moment.clock for moment in column.moments}) > 2 for column in timed):
        return {}
    clocks = headings.clock_labels([column.heading for column in columns])
    if not clocks and not any(column.heading for column in columns):
        dated = timed or [column for column in columns[:12] if column.has_dates][:1]
        clocks = _counted_labels(columns, after=dated[-1].index if dated else 0)
    labels: dict[int, Label] = {}
    seen = set()
    for index, (start, end) in clocks.items():
        if columns[index].numeric or not columns[index].values:
            clock = start._replace(repeated=start.repeated or start.value in seen)
            labels[index] = Moment(None, clock), end and Moment(None, end)
            seen.add(start.value)
    return labels


def spare_labels(labels: Mapping[int, Label], columns: Sequence[Profile]) -> dict[int, Label]:
    """The day on which the clocks go back may run an hour past the last heading."""
    clocks = [start.clock for start, _ in labels.values() if start.clock]
    if len(clocks) not in (24, 48, 96, 144, 288):
        return {}
    last, step = max(labels), clocks[1].value - clocks[0].value
    if any(each.heading or len(each.values) * 2 > len(each.cells) for each in columns[last + 1 :]):
        return {}
    if clocks[0].numbered and step > 1:
        return {}
    values = [clocks[0].value + step * (len(clocks) + n) for n in range(len(clocks) // 24)]
    return {
        last + n: (Moment(None, clocks[0]._replace(value=value)), None)
        for n, value in enumerate(values, 1)
    }


def _counted_labels(
    columns: Sequence[Profile], *, after: int
) -> dict[int, tuple[Clock, Clock | None]]:
    figures = [
        column.index for column in columns[after + 1 :] if column.numeric or not column.values
    ]
    if len(figures) not in DAY_WIDTHS:
        return {}
    return {index: (Clock(n, numbered=True), None) for n, index in enumerate(figures, 1)}


def date_labels(columns: Sequence[Profile]) -> dict[int, Label]:
    """The date for each column, where a column holds a day."""
    if any(column.written_times and column.has_dates for column in columns[:12]):
        return {}
    return {
        column.index: (Moment(moment.date, None), None)
        for column in columns
        if is_written_time(column.heading) and (moment := parse_moment(column.heading))
        if moment.date
    }


def is_energy_total(column: Profile, *, of: Sequence[Profile]) -> bool:
    """Figures that add up to a day's kWh are in kWh themselves."""
    unit = w.find_unit(column.heading)
    if not (unit and unit.is_energy and column.numeric) or column in of:
        return False
    sums = np.nansum([each.figures for each in of], axis=0)
    return bool(sums.any() and np.allclose(sums, column.figures, rtol=0.01))
