"""Picks the columns that hold load, among costs, temperatures and totals."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from metering.reading.answers import Role
from metering.reading.cells import words as w
from metering.reading.cells.numbers import is_number
from metering.reading.channel import Direction
from metering.reading.layout import headings
from metering.reading.layout.profile import Profile


@dataclass(frozen=True)
class LoadChoice:
    roles: dict[int, Role]
    # Columns of figures that were passed over without being recognised.
    doubtful: Sequence[Profile] = field(default_factory=list)


def load_roles(columns: Sequence[Profile], *, has_meter_column: bool) -> LoadChoice:
    """Chooses among the columns that have no role yet."""
    figures = [column for column in columns if _may_be_load(column)]
    if any(column.heading for column in figures):
        figures = [column for column in figures if column.heading]
    likely = [column for column in figures if not _is_unrelated(column)]
    if any(column.numeric and _is_never_load(column) for column in columns):
        # Or a column left blank would pass for the load in a report of prices.
        likely = [each for each in likely if each.values or _is_called_load(each)]
    likely = [column for column in likely if not headings.REGISTER.search(column.words)] or likely
    plain = [column for column in likely if not headings.own_words(column.heading)]
    summed = [column for column in likely if headings.PART.search(column.words)]
    named = [column for column in likely if column not in plain]
    if any(_is_site_load(column, beside_others=len(named) - len(summed) > 1) for column in plain):
        chosen = _best(plain)
        doubtful = [column for column in named if column not in summed]
    elif summed:
        chosen = summed + [each for each in plain if role_of(each.heading) is Role.RECEIVED]
        doubtful = [column for column in named if column not in summed]
    else:
        chosen = _named_loads(named, has_meter_column=has_meter_column)
        chosen += _best([each for each in plain if not chosen or not w.is_total(each.heading)])
        # Among meters, a word such as "water" or "capacity" may be part of a name.
        considered = [c for c in columns if c.numeric and c.heading] if len(chosen) > 1 else named
        considered = [column for column in considered if not _is_never_load(column)]
        doubtful = [
            each for each in considered if each not in plain and not _has_twin(each, chosen)
        ]
    return LoadChoice(
        {column.index: role_of(column.heading) for column in chosen},
        [column for column in doubtful if column.values],
    )


def in_doubt(columns: Sequence[Profile]) -> list[Profile]:
    """Columns in a unit of load whose headings, such as "Forecast MW", say they are not load."""
    return [
        column
        for column in columns
        if column.numeric and w.find_unit(column.heading) and not _is_never_load(column)
        if headings.DERIVED.search(column.words)
    ]


def role_of(heading: str) -> Role:
    received = w.find_direction(heading) is Direction.RECEIVED
    return Role.RECEIVED if received and not _is_net(heading) else Role.DELIVERED


def _is_net(heading: str) -> bool:
    return bool(headings.NET.search(w.words(heading))) and w.find_direction(heading) is None


def _is_never_load(column: Profile) -> bool:
    return bool(w.MONEY.search(column.words) or w.NOT_REAL_POWER.search(column.words))


def _may_be_load(column: Profile) -> bool:
    if _is_never_load(column) or headings.DERIVED.search(column.words):
        return False
    if column.values and not column.numeric:
        # Bad cells in a column that is plainly load are reported by line.
        return bool(w.find_unit(column.heading)) and any(map(is_number, column.values))
    return bool(column.heading or column.values)


def _is_unrelated(column: Profile) -> bool:
    """These words rule a column out only without a unit: 'Water plant (kW)' is a meter."""
    if w.find_unit(column.heading):
        return bool(re.match(r"(?:natural )?gas (?:usage |consumption )?kwh", column.words))
    if headings.UNRELATED.search(column.words) and not re.search(r"\d{3}", column.words):
        return True
    own = headings.own_words(column.heading)
    about_time = own and not headings.TIME.sub("", own).strip() and not _says_load(column)
    identifies = headings.meter_rank(column.words) is not None and column.integers
    return bool(w.GAS_OR_WATER.search(column.words) or about_time or identifies)


def _says_load(column: Profile) -> bool:
    return bool(w.CONSUMED.search(column.words) or headings.DEMAND.search(column.words))


def _is_called_load(column: Profile) -> bool:
    return bool(_says_load(column) or w.find_unit(column.heading) or re.search(r"\d", column.words))


def _is_site_load(column: Profile, *, beside_others: bool) -> bool:
    """Whether a plainly named column is the load itself, and not the sum of other columns."""
    if role_of(column.heading) is Role.RECEIVED:
        return False
    return not (beside_others and re.search(r"\btotal\b|\bsystem\b", column.words))


def _named_loads(named: Sequence[Profile], *, has_meter_column: bool) -> list[Profile]:
    """A column for each meter, or the one load column under a name of its own."""
    parts = [column for column in named if not w.is_total(column.heading)] or list(named)
    chosen = [column for column in parts if w.find_unit(column.heading)]
    said = [column for column in parts if _says_load(column)]
    if not chosen and (has_meter_column or len(parts) <= 2 or len(said) > 1):
        chosen = said
    by_meter: dict[str, list[Profile]] = {}
    for column in chosen or parts:
        by_meter.setdefault(headings.own_words(column.heading), []).append(column)
    return [column for group in by_meter.values() for column in _best(group)]


def _has_twin(column: Profile, chosen: Sequence[Profile]) -> bool:
    own = headings.own_words(column.heading)
    return w.is_total(column.heading) or any(
        each is column or headings.own_words(each.heading) == own for each in chosen
    )


def _best(columns: Sequence[Profile]) -> list[Profile]:
    """In each direction, the columns that state one meter's load most directly."""
    chosen = []
    for role in (Role.DELIVERED, Role.RECEIVED):
        rivals = [column for column in columns if role_of(column.heading) is role]
        best = min(map(_directness, rivals), default=None)
        chosen += [column for column in rivals if _directness(column) == best]
    return chosen


def _directness(column: Profile) -> tuple[bool, ...]:
    unit = w.find_unit(column.heading)
    direction = w.find_direction(column.heading)
    return (
        # Blank at first is no fault in a column of energy, which may be the finer of two.
        not column.values and not (unit.is_energy if unit else w.CONSUMED.search(column.words)),
        not column.values and "estimated" in column.words and unit is None,
        _is_net(column.heading),
        bool(re.search(r"\b(?:peak|max\w*)\b", column.words)),
        not (unit.is_energy if unit else w.CONSUMED.search(column.words) or direction),
        unit is None,
        direction is None,
        not _says_load(column) and unit is None,
        "total" in column.words,
    )
