"""Picks the columns that say whose reading it is, and of what."""

import re
from collections.abc import Mapping, Sequence

from metering.reading.answers import Role
from metering.reading.cells import words as w
from metering.reading.cells.moments import parse_duration
from metering.reading.layout import headings
from metering.reading.layout.profile import Profile

FLAG = re.compile(r"(?i)[aesfvn*]|act(?:ual)?|est(?:imated?)?|valid|measured|substituted")


def label_roles(columns: Sequence[Profile], times: Mapping[int, Role]) -> dict[int, Role]:
    free = [column for column in columns if column.index not in times]
    roles = {column.index: role for column in free if (role := _role(column))}
    keys = [column for column in columns if column.index in times or column.index in roles]
    keys = [column for column in keys if roles.get(column.index) is not Role.QUALITY]
    unplaced = [column for column in free if column.index not in roles]
    meter = _meter_column(unplaced, keys=keys, first_time=min(times, default=0))
    return roles | ({meter.index: Role.METER} if meter else {})


def _role(column: Profile) -> Role | None:
    text = column.words
    if headings.meter_rank(text) is not None:
        return None
    if headings.TIME_ZONE.search(text):
        return Role.ZONE
    if _is_duration(column):
        return Role.DURATION
    if column.numeric:
        return _numeric_role(column)
    if column.mostly(lambda cell: w.find_unit(cell) and not headings.own_words(cell)):
        return Role.UNIT
    if w.find_unit(column.heading) and not headings.QUALITY.search(text):
        return None
    if headings.UNIT.search(text):
        return None if w.other_quantity(text) or "currency" in text else Role.UNIT
    estimated = any(w.ESTIMATED.search(cell.lower()) for cell in column.values)
    if column.mostly(_names_channel) and not (estimated and headings.QUALITY.search(text)):
        return Role.CHANNEL
    if headings.QUALITY.search(text) or (column.mostly(_is_flag) and "type" in text):
        return Role.QUALITY
    if not text and column.index and column.mostly(_is_flag):
        return Role.QUALITY
    return Role.CHANNEL if headings.CHANNEL.search(text) and column.values else None


def _numeric_role(column: Profile) -> Role | None:
    if re.fullmatch(r"(?:channel|chan|ch|register)(?: (?:id|no|number))?", column.words):
        return Role.CHANNEL
    flagged = re.search(r"estimated$|\b(?:flag|status|quality|qc)\b", column.words)
    return Role.QUALITY if flagged and not w.find_unit(column.heading) else None


def _is_flag(cell: str) -> bool:
    return FLAG.fullmatch(cell) is not None


def _is_duration(column: Profile) -> bool:
    if w.find_unit(column.heading) or not headings.DURATION.search(column.words):
        return False
    if w.CONSUMED.search(column.words) or headings.VALUE.search(column.words):
        return False
    if not column.values:
        return not headings.own_words(headings.DURATION.sub("", column.words))
    named = re.search(r"duration|length|resolution", column.words)
    steady = len(set(column.values)) <= 2 and set(column.integers).isdisjoint({0, 1, 2})
    return bool(named or steady) and column.mostly(parse_duration)


def _names_channel(cell: str) -> bool:
    text = w.words(cell)
    if re.search(r"\d{2}", text):
        return False
    worded = w.find_direction(cell) or w.CONSUMED.search(text) or w.find_unit(cell)
    return bool(worded and (len(text) > 1) and len(headings.own_words(cell).split()) <= 1) or bool(
        re.fullmatch(r"(?:natural )?gas(?: usage)?|therms?|ccf|kvarh?|lmp|mcc|mlc", text)
    )


def _meter_column(
    columns: Sequence[Profile], *, keys: Sequence[Profile], first_time: int
) -> Profile | None:
    """The column that best tells apart rows of the same time; of equals, the best named."""
    has_load = any(column.numeric and w.find_unit(column.heading) for column in columns)
    ranked = [
        (rank, column)
        for column in columns
        if (rank := _rank(column, first_time=first_time, has_load=has_load)) is not None
    ]
    if not ranked:
        return None

    def distinct(*extra: Profile) -> int:
        return len(set(zip(*(column.cells for column in (*keys, *extra)), strict=True)))

    unaided = distinct()
    # A few repeated times are a clock change, not a second meter.
    counts = {column.index: distinct(column) for _, column in ranked}
    enough = max(counts.values()) * 0.9
    rank, best = min(
        (pair for pair in ranked if counts[pair[1].index] >= enough), key=lambda pair: pair[0]
    )
    return best if rank <= len(headings.METER_RANKS) or counts[best.index] > 1.2 * unaided else None


def _rank(column: Profile, *, first_time: int, has_load: bool) -> int | None:
    if not column.values:
        return None
    rank = headings.meter_rank(column.words)
    serial = len(set(column.values)) == len(column.values) > 3
    if rank is not None:
        # Under "Meter" or "Building" may stand readings, and under "id" the row's own number.
        measured = column.numeric and any(re.search(r"[.,]\d+$", cell) for cell in column.values)
        repeats = len(set(column.values)) * 2 <= len(column.values)
        measured = measured and not (repeats and has_load)
        return None if measured else len(headings.METER_RANKS) + 1 if serial and rank > 3 else rank
    if not column.heading and column.index < first_time and not serial:
        return len(headings.METER_RANKS) if column.integers or not column.numeric else None
    identifies = column.integers and re.search(r"\b(?:id|no|number|code)$", column.words)
    if identifies or not (column.numeric or column.written_times or w.find_unit(column.heading)):
        return None if serial and column.numeric else len(headings.METER_RANKS) + 1
    return None
