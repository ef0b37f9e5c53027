"""Turns the top of a table into a plan for reading all of it."""

import hashlib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import groupby

from metering.reading.answers import Role, Unit
from metering.reading.cells import words as w
from metering.reading.cells.numbers import FIGURE
from metering.reading.channel import Direction
from metering.reading.layout import days, headings
from metering.reading.layout.days import Label
from metering.reading.layout.label_roles import label_roles
from metering.reading.layout.load_roles import LoadChoice, in_doubt, load_roles
from metering.reading.layout.locate import Site
from metering.reading.layout.profile import Profile
from metering.reading.layout.time_roles import time_roles

LOAD_ROLES = (Role.DELIVERED, Role.RECEIVED)


@dataclass(frozen=True, kw_only=True)
class LoadGroup:
    """Columns that make one series: a single column, a day's columns, or parts to be summed."""

    columns: tuple[int, ...]
    summed: bool = False
    heading: str = ""
    # The name in the heading, where there is a column for each meter.
    name: str = ""
    unit: Unit | None = None
    direction: Direction | None = None


@dataclass(frozen=True, kw_only=True)
class Plan:
    site: Site
    columns: Sequence[Profile]
    roles: Mapping[int, Role]
    groups: Sequence[LoadGroup]
    # By column, where a row holds a day, or a column does.
    labels: Mapping[int, Label] = field(default_factory=dict)
    doubtful: Sequence[str] = ()
    # Columns of figures of which the user must say which is load.
    undecided: Sequence[int] = ()

    def having(self, *roles: Role) -> list[int]:
        return sorted(index for role in roles for index in self._by_role.get(role, ()))

    @cached_property
    def _by_role(self) -> dict[Role, list[int]]:
        found: dict[Role, list[int]] = {}
        for index, role in self.roles.items():
            found.setdefault(role, []).append(index)
        return found

    def beside(self, column: int, role: Role) -> list[int]:
        """The columns of a role that describe a load column: its own if each has some, or all."""
        found = self.having(role)
        if role is Role.UNIT and len(found) > 1:
            own = f"{self.columns[column].words} "
            found = [each for each in found if self.columns[each].words.startswith(own)] or found
        loads = self.having(*LOAD_ROLES) if len(found) > 1 else []
        if len(loads) < 2 or found[-1] < loads[0] or found[0] > loads[-1]:
            return found
        if found[0] < loads[0] and found[-1] < loads[-1]:
            before = max((index for index in loads if index < column), default=-1)
            return [index for index in found if before < index < column]
        after = min((index for index in loads if index > column), default=len(self.columns))
        return [index for index in found if column < index < after]

    @cached_property
    def constants(self) -> list[Profile]:
        """Unexplained columns with one label so far, which may name another meter further down."""
        return [
            column
            for column in self.columns
            if column.index not in self.roles and len(set(column.cells)) == 1 and column.values
            if column.integers or not (column.numeric or column.written_times)
            if not headings.BOOKKEEPING.search(column.words) and "version" not in column.words
        ]

    @property
    def fingerprint(self) -> str:
        names = [
            re.sub(r"\d+", "#", column.words)
            if column.heading
            else "time" * column.written_times or "figure" * column.numeric or "text"
            for column in self.columns
        ]
        if self.labels:
            names = [name for name, _ in groupby(names)]
        return hashlib.sha256("|".join(names).encode()).hexdigest()[:16]


def make_plan(site: Site, corrections: Mapping[int, Role]) -> Plan:
    columns = [
        Profile(index, heading, [row.cell(index) for row in site.sample])
        for index, heading in enumerate(site.headings)
    ]
    fixed = {index: role for index, role in corrections.items() if 0 <= index < len(columns)}
    labels = days.clock_labels(columns) or days.date_labels(columns)
    free = [column for column in columns if column.index not in labels]
    roles = _inferred_roles(free, fixed, labels=labels)
    rest = [column for column in free if column.index not in roles | fixed]
    if labels:
        choice = LoadChoice(dict.fromkeys(labels, Role.DELIVERED))
    else:
        choice = load_roles(rest, has_meter_column=Role.METER in (roles | fixed).values())
    chosen = {role for role in fixed.values() if role in LOAD_ROLES}
    if chosen and not site.header and not labels:
        choice = LoadChoice({})
    unsure = not chosen and not labels and not choice.roles
    if unsure:
        choice = LoadChoice({each.index: Role.DELIVERED for each in in_doubt(rest)})
        # Without times of day there is nothing to ask: the table is refused as daily totals.
        unsure = bool({Role.TIME, Role.START, Role.END} & set(roles.values()))
    roles = roles | choice.roles | fixed
    loads = [column for column in columns if roles.get(column.index) in LOAD_ROLES]
    if labels:
        loads = [each for each in loads if each.index in labels]
        labels = {each.index: labels[each.index] for each in loads}
        labels |= days.spare_labels(labels, columns)
    unnamed = not site.header and not labels and not chosen and len(loads) > 1
    return Plan(
        site=site,
        columns=columns,
        roles=roles,
        groups=_day_group(loads, labels, columns) if labels else _groups(loads, roles),
        labels=labels,
        doubtful=[column.heading for column in choice.doubtful],
        undecided=[column.index for column in loads] if unnamed or unsure else (),
    )


def _inferred_roles(
    columns: Sequence[Profile], fixed: Mapping[int, Role], *, labels: Mapping[int, Label]
) -> dict[int, Role]:
    """Roles for the columns that the user left alone, giving way where the user gave one."""
    clocks_in_header = any(start.clock for start, _ in labels.values())
    times = time_roles(columns, clocks_in_header=clocks_in_header)
    roles = times | label_roles(columns, times)
    taken = set(fixed.values()) & {Role.METER, Role.DATE, Role.TIME, Role.START, Role.END}
    if taken & {Role.TIME, Role.START}:
        taken |= {Role.TIME, Role.START}
    return {index: Role.IGNORED if role in taken else role for index, role in roles.items()}


def _day_group(
    loads: Sequence[Profile], labels: Mapping[int, Label], columns: Sequence[Profile]
) -> list[LoadGroup]:
    if not loads:
        return []
    stating = next((each for each in columns if days.is_energy_total(each, of=loads)), None)
    first = loads[0] if _unit(loads[0]) or not stating else stating
    return [LoadGroup(columns=tuple(labels), heading=first.heading, unit=_unit(first))]


def _groups(loads: Sequence[Profile], roles: Mapping[int, Role]) -> list[LoadGroup]:
    summed = [column for column in loads if headings.PART.search(column.words)]
    single = [column for column in loads if column not in summed]
    names = {column.index: _name(column) for column in single}
    if len(set(names.values()) - {""}) < 2 and not any(
        re.search(r"\d{3}", name) and not re.search(r"\s", name) for name in names.values()
    ):
        names = {}
    groups = [
        _group([column], role=roles[column.index], name=names.get(column.index, ""))
        for column in single
    ]
    for role in LOAD_ROLES:
        if parts := [column for column in summed if roles[column.index] is role]:
            groups.append(_group(parts, role=role, name=""))
    return groups


def _group(columns: Sequence[Profile], *, role: Role, name: str) -> LoadGroup:
    heading = columns[0].heading
    # A column that is merely "usage" may stand in a section of received energy.
    stated = role is Role.RECEIVED or w.find_direction(heading) is not None
    return LoadGroup(
        columns=tuple(column.index for column in columns),
        summed=True,
        heading=heading,
        name=name,
        unit=_unit(columns[0]),
        direction=Direction(role) if stated else None,
    )


def _name(column: Profile) -> str:
    return headings.meter_in(column.heading) if headings.own_words(column.heading) else ""


def _unit(column: Profile) -> Unit | None:
    """From the heading, or from values such as '1.5 kWh'."""
    figure = FIGURE.fullmatch(column.values[0][:60]) if column.values else None
    return w.find_unit(column.heading) or w.find_unit((figure and figure["unit"]) or "")
