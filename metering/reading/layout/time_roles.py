"""Picks the columns that say when a reading was taken."""

import re
from collections.abc import Sequence
from itertools import pairwise

from metering.reading.answers import Role, Stamps
from metering.reading.cells import words as w
from metering.reading.cells.moments import DAY_SECONDS
from metering.reading.layout import headings
from metering.reading.layout.profile import Profile

PARTS = {
    Role.YEAR: re.compile(r"year|yr|yyyy|jahr"),
    Role.MONTH: re.compile(r"month|mo|mon|monat"),
    Role.DAY: re.compile(r"day|dy|dd|day of month|tag"),
}
MINUTE = re.compile(r"min|minute")
HOUR = w.any_word("hours? hr he hb")
COUNTER = w.any_word(r"hours? hr he hb \w*time periods? intervals? int slot hhmm \w*zeit hora ora")
NOT_A_CLOCK = w.any_word(r"duration length minutes seconds total usage value count per zone")
UTC = w.any_word("utc gmt epoch unix")


def time_roles(columns: Sequence[Profile], *, clocks_in_header: bool) -> dict[int, Role]:
    timed = [column for column in columns if _holds_times(column)]
    timed = [each for each in timed if not headings.BOOKKEEPING.search(each.words)] or timed
    # Of dates in words and in numbers, the number is more likely an identifier.
    if any(column.has_dates and column.written_times for column in timed):
        timed = [each for each in timed if each.written_times or headings.TIME.search(each.words)]
    dates = [column for column in timed if column.has_dates and not column.has_clocks]
    clocks = [column for column in timed if column.has_clocks]
    if clocks_in_header:
        return {each.index: Role.DATE for each in (dates + clocks)[:1]} or _part_roles(columns)
    roles = {} if any(column.has_dates for column in timed) else _part_roles(columns)
    counters = [each for each in columns if each.index not in roles and _counts_time(each, dates)]
    if not clocks:
        minutes = [column for column in columns if _divides_hours(column, counters)]
        clocks = [column for column in counters if column not in minutes[:1]]
        roles |= {column.index: Role.MINUTE for column in minutes[:1]}
    roles |= _clock_roles(clocks)
    for column in columns:
        if column.index - 1 in roles and column.mostly(lambda cell: cell.lower() in ("am", "pm")):
            roles[column.index] = Role.AM_OR_PM
    if not any(column.has_dates for column in clocks if column.index in roles):
        roles |= _date_roles(dates, has_end=Role.END in roles.values())
    return roles


def _holds_times(column: Profile) -> bool:
    if column.written_times:
        return not re.search(r"duration|length", column.words)
    if not column.numeric or not column.has_dates or w.find_unit(column.heading):
        return False
    if column.heading:
        return bool(headings.TIME.search(column.words))
    return _moves_steadily(column)


def _moves_steadily(column: Profile) -> bool:
    """Whether unlabelled numbers advance as times do, unlike a meter's number or its readings."""
    seconds = sorted(
        {
            (moment.date.month_first or moment.date.day_first or 0) * DAY_SECONDS
            + (moment.clock.value if moment.clock else 0)
            for moment in column.moments
            if moment.date
        }
    )
    steps = [after - before for before, after in pairwise(seconds)]
    return bool(steps) and min(steps) >= 60 and steps.count(min(steps)) * 2 > len(steps)


def _counts_time(column: Profile, dates: Sequence[Profile]) -> bool:
    """Whether a column holds hours, or numbered intervals, as bare numbers."""
    if column.has_dates or not column.has_clocks or w.find_unit(column.heading):
        return False
    if not column.heading:
        follows_date = any(column.index == date.index + 1 for date in dates)
        return follows_date and len(set(column.integers)) > 1
    if NOT_A_CLOCK.search(column.words) or w.CONSUMED.search(column.words):
        return False
    if len(set(column.values)) == 1 and headings.DURATION.search(column.words):
        return column.integers[:1] == [1]
    return bool(COUNTER.search(column.words) or column.words in ("start", "end", "from", "to"))


def _divides_hours(column: Profile, counters: Sequence[Profile]) -> bool:
    """Whether a column holds the minute, or the interval's number within its hour."""
    if not any(HOUR.search(other.words) for other in counters if other is not column):
        return False
    numbered = column in counters and not HOUR.search(column.words)
    return bool(MINUTE.fullmatch(column.words)) or (
        numbered and 1 < max([0, *column.integers]) <= 12
    )


def _part_roles(columns: Sequence[Profile]) -> dict[int, Role]:
    found = {
        role: column.index
        for role, name in PARTS.items()
        for column in columns
        if name.fullmatch(column.words)
    }
    return {index: role for role, index in found.items()} if len(found) == len(PARTS) else {}


def _clock_roles(clocks: Sequence[Profile]) -> dict[int, Role]:
    """One start and one end at most, in UTC if the file gives that beside local time."""
    absolute = [column for column in clocks if _is_absolute(column)]
    chosen = absolute if any(column.has_dates for column in absolute) else clocks
    by_edge = {headings.edge_of(column.heading): column for column in reversed(chosen)}
    start, end, plain = by_edge.get(Stamps.START), by_edge.get(Stamps.END), by_edge.get(None)
    if len(chosen) == 2 and not chosen[0].heading and chosen[0].cells != chosen[1].cells:
        start, end = chosen
    roles = {} if end is None else {end.index: Role.END}
    if start:
        roles[start.index] = Role.START
    elif plain and (end is None or _precedes(plain, end)):
        roles[plain.index] = Role.TIME
    edge = Stamps.START if start else None if plain else Stamps.END
    local = [
        column
        for column in clocks
        if column not in chosen and headings.edge_of(column.heading) in (edge, None)
    ]
    return roles | {column.index: Role.LOCAL_TIME for column in local[:1]}


def _precedes(plain: Profile, end: Profile) -> bool:
    """Whether a time beside an end is its start, and not the same time or the hour it is in."""
    first, second = plain.moments[0].clock, end.moments[0].clock
    if not first or not second:
        return True
    return first.numbered == second.numbered and first.value != second.value


def _is_absolute(column: Profile) -> bool:
    clock = next((moment.clock for moment in column.moments if moment.clock), None)
    return bool(UTC.search(column.words) or (clock and clock.offset_seconds is not None))


def _date_roles(dates: Sequence[Profile], *, has_end: bool) -> dict[int, Role]:
    # The period of a report may stand in every row, beside the reading's own date.
    dates = [column for column in dates if len(set(column.values)) > 1] or sorted(
        dates, key=lambda column: headings.edge_of(column.heading) is not None
    )
    ends = [column for column in dates if headings.edge_of(column.heading) is Stamps.END]
    others = [column for column in dates if column not in ends]
    if not others:
        return {column.index: Role.DATE for column in ends[:1]}
    return {others[0].index: Role.DATE} | {each.index: Role.END for each in ends[:1] if has_end}
