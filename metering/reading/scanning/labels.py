"""Works out whose reading a row holds, and of what, from its cells, its heading and its titles."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import tzinfo

from metering.reading.answers import Role, Stamps, Unit
from metering.reading.cells import words as w
from metering.reading.cells.moments import parse_duration
from metering.reading.cells.numbers import is_placeholder
from metering.reading.cells.zones import find_zone, zone_in_cell
from metering.reading.channel import Direction
from metering.reading.errors import WrongKind, quoted
from metering.reading.layout import headings
from metering.reading.layout.plan import LoadGroup, Plan
from metering.reading.layout.titles import Facts
from metering.reading.scanning.series import Source
from metering.reading.timing.timetable import Timetable


@dataclass(frozen=True, kw_only=True)
class Section:
    """Where in a file some rows stand, and what the titles above them say."""

    member: str
    sheet: str
    # The words of the last titles, which tell an hourly section from a 15-minute one.
    title: str = ""
    facts: Facts


class Labeller:
    """Describes the values of one group of columns."""

    def __init__(self, plan: Plan, group: LoadGroup, timetable: Timetable) -> None:
        self._plan, self._group, self._timetable = plan, group, timetable
        self.columns = plan.having(Role.METER, Role.ZONE) + [
            index
            for role in (Role.UNIT, Role.CHANNEL, Role.DURATION)
            for index in plan.beside(group.columns[0], role)
        ]
        self._timed = [
            plan.columns[index].heading
            for index in timetable.columns
            if plan.roles[index] is not Role.LOCAL_TIME
        ]

    def source(self, cells: Mapping[int, str], section: Section) -> Source:
        """Raises `WrongKind` for values that aren't load."""
        group, facts = self._group, section.facts
        kinds = self._cells(cells, Role.UNIT, Role.CHANNEL)
        self._refuse_other_units(cells)
        unit, unit_evidence = self._unit(kinds, facts)
        zone, zone_evidence = self._zone(cells, facts)
        named = " ".join(map(headings.meter_in_cell, self._cells(cells, Role.METER)))
        meter = " ".join(filter(None, [named, group.name])) or facts.meter
        label = " ".join(self._cells(cells, Role.CHANNEL))
        return Source(
            timetable=self._timetable,
            place=(section.member, section.sheet, section.title, group.columns[0]),
            meter=meter,
            label=label or ("" if meter else section.sheet or section.member),
            direction=self._direction(kinds) or facts.direction or Direction.DELIVERED,
            unit=unit,
            zone=zone,
            stamps=self._timetable.stated_edge or self._labelled_edge() or facts.stamps,
            length_seconds=self._length_seconds(cells),
            usual_length_seconds=facts.length_seconds,
            unit_evidence=unit_evidence,
            zone_evidence=zone_evidence,
            description=f"A series of meter {meter}" if meter else "A series of readings",
        )

    def _cells(self, cells: Mapping[int, str], *roles: Role) -> list[str]:
        return [
            cell
            for index, cell in cells.items()
            if self._plan.roles[index] in roles and re.search(r"\w", cell)
        ]

    def _refuse_other_units(self, cells: Mapping[int, str]) -> None:
        """Where a column says kWh in some rows, what it calls anything else is no load."""
        for index, cell in cells.items():
            if self._plan.roles[index] is not Role.UNIT or is_placeholder(cell):
                continue
            others = self._plan.columns[index].values
            if not w.find_unit(cell) and any(map(w.find_unit, set(others))):
                raise WrongKind.holding(w.other_quantity(cell) or f"values in {quoted(cell)}")

    def _unit(self, kinds: list[str], facts: Facts) -> tuple[Unit | None, str]:
        for cell in kinds:
            if quantity := w.other_quantity(cell):
                raise WrongKind.holding(quantity)
        for cell in kinds:
            if unit := w.find_unit(cell):
                return unit, f"from cells that say {quoted(cell)}"
        if self._group.unit:
            return self._group.unit, f"from the column {quoted(self._group.heading)}"
        if self._plan.labels:
            # Over a day's columns, the unit may be in the corner or over the total.
            corner = " ".join(each.heading for each in self._plan.columns if not each.numeric)
            if unit := w.find_unit(corner):
                return unit, "from the header"
        if facts.other_quantity:
            raise WrongKind.holding(facts.other_quantity)
        if facts.unit_is_of_a_total and "demand" in w.words(self._group.heading):
            return None, ""
        return facts.unit, "from the lines above the readings"

    def _zone(self, cells: Mapping[int, str], facts: Facts) -> tuple[tzinfo | None, str]:
        for cell in self._cells(cells, Role.ZONE):
            if zone := zone_in_cell(cell):
                return zone, f"from cells that say {quoted(cell)}"
        if zone := find_zone(self._timetable.zone_name):
            return zone, "as each time says"
        for heading in self._timed:
            if zone := find_zone(heading):
                return zone, f"from the heading {quoted(heading)}"
        return facts.zone, "from the lines above the readings"

    def _direction(self, kinds: list[str]) -> Direction | None:
        stated = (w.find_direction(cell) or w.direction_of_code(cell) for cell in kinds)
        timed = (w.find_direction(each) for each in self._timed if "energy" in w.words(each))
        return self._group.direction or next(filter(None, (*stated, *timed)), None)

    def _labelled_edge(self) -> Stamps | None:
        return headings.edge_of(self._group.heading) if self._plan.labels else None

    def _length_seconds(self, cells: Mapping[int, str]) -> int:
        for index, cell in cells.items():
            if self._plan.roles[index] is Role.DURATION and not is_placeholder(cell):
                heading = self._plan.columns[index].words
                bare = 1 if re.search(r"\bsec", heading) else 60 if "min" in heading else None
                return ((parse_duration(cell, bare_seconds=bare) or 0) + 30) // 60 * 60
        return 0
