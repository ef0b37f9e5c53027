"""The distinct times of a table, each parsed once however many meters share it."""

from array import array
from collections.abc import Sequence
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from metering.reading import limits
from metering.reading.answers import Role, Stamps
from metering.reading.cells.dates import MONTHS, WrittenDate, day_number, known_day
from metering.reading.cells.moments import DAY_SECONDS, Moment, parse_moment, parse_span
from metering.reading.errors import Unreadable
from metering.reading.layout.plan import Plan
from metering.reading.sources import arrow
from metering.reading.sources.arrow import Texts
from metering.reading.sources.rows import clean
from metering.reading.timing.records import ABSENT, STAMP, Records, Shortcuts, edge_fields

TIME_ROLES = (
    *(Role.YEAR, Role.MONTH, Role.DAY, Role.DATE),
    *(Role.TIME, Role.START, Role.END, Role.MINUTE, Role.AM_OR_PM, Role.LOCAL_TIME),
)
UNTIMED = -1
NO_MOMENT = Moment(None, None)

Codes = NDArray[np.int32]


class Timetable:
    """Numbers the times of all tables of one layout. A row that holds a day takes many numbers."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.columns = plan.having(*TIME_ROLES)
        self._roles = [plan.roles[index] for index in self.columns]
        if self._roles == [Role.DATE] and not plan.labels:
            # The first rows may all be at midnight, as when many meters are listed time by time.
            self._roles = [Role.TIME]
        self._spans = [plan.columns[index].spans for index in self.columns]
        self._respellings = [plan.columns[index].respelling or str for index in self.columns]
        self._labels = list(plan.labels.values())
        # A column of dates and times may write midnight as the bare date.
        self._midnight_implied = not (self._labels or self.needs_date or Role.DATE in self._roles)
        self._codes: dict[str, int] = {}
        self._fields = array("i")
        self._count = 0
        self._shortcuts = Shortcuts()
        # Written after each time, as in 13:00 CT.
        self.zone_name = ""

    @cached_property
    def needs_date(self) -> bool:
        """Whether the date must come from a title."""
        dated = any(self.plan.columns[index].has_dates for index in self.columns)
        labelled = any(start.date for start, _ in self._labels)
        return not (dated or labelled or {Role.YEAR, Role.DATE} & set(self._roles))

    @cached_property
    def _opens_with_its_date(self) -> bool:
        first, *others = (self.plan.columns[index].has_dates for index in self.columns)
        return first and not (any(others) or self._labels or any(self._spans[:1]))

    @cached_property
    def stated_edge(self) -> Stamps | None:
        if Role.START in self._roles or any(self._spans) or any(end for _, end in self._labels):
            return Stamps.START
        if Role.END in self._roles:
            return Stamps.START if Role.TIME in self._roles else Stamps.END
        return None

    @property
    def stamps(self) -> Records:
        return np.frombuffer(self._fields, STAMP)

    def codes(self, columns: Sequence[Texts], *, lines: NDArray[np.int64], date: str) -> Codes:
        """The number of each row's first time, or `UNTIMED`."""
        texts, which = arrow.distinct(columns)
        keys = [date + text for text in texts] if date else texts
        found = list(map(self._codes.get, keys))
        if None in found:
            first_lines = np.empty(len(keys), np.int64)
            first_lines[which[::-1]] = lines[::-1]
            for position, line in enumerate(first_lines.tolist()):
                if found[position] is None:
                    found[position] = self._add(texts[position], date=date, line=line)
                    self._codes[keys[position]] = found[position] or 0
            what = "different dates and times"
            limits.check(max(self._count, len(self._codes)), limit=limits.DISTINCT_TIMES, what=what)
        return np.array(found, np.int32)[which]

    def _add(self, text: str, *, date: str, line: int) -> int:
        if fields := self._shortcuts.fields(text):
            self._fields.extend((*fields, line))
            self._count += 1
            return self._count - 1
        row = self._parsed(self._cells(text), date=date)
        if row is None:
            return UNTIMED
        start, end, minute, local = row
        if start.clock and start.clock.zone_name:
            self._keep_to_zone(start.clock.zone_name, line=line)
        edges = [
            (_merged(label, start), _merged(label_end or NO_MOMENT, end))
            for label, label_end in self._labels
        ] or [(start, end)]
        if not edges[0][0].date or not (edges[0][0].clock or self._midnight_implied):
            return UNTIMED
        for at, until in edges:
            fields = (*edge_fields(at), *edge_fields(until), minute, local)
            self._fields.extend((*fields, line))
            if self._opens_with_its_date:
                self._shortcuts.learn(text, fields)
        self._count += len(edges)
        return self._count - len(edges)

    def _keep_to_zone(self, name: str, *, line: int) -> None:
        if self.zone_name not in ("", name):
            raise Unreadable(f"Line {line}: the time names another time zone than those above.")
        self.zone_name = name

    def _cells(self, text: str) -> list[str]:
        written = zip(self._respellings, text.split(arrow.JOINT), strict=True)
        cells = [respelled(clean(cell)) for respelled, cell in written]
        if Role.AM_OR_PM in self._roles:
            for position, role in enumerate(self._roles):
                if position and role is Role.AM_OR_PM:
                    cells[position - 1] += f" {cells[position]}"
        return cells

    def _parsed(self, cells: list[str], *, date: str) -> tuple[Moment, Moment, int, int] | None:
        """The time, the end if there is one too, the minute and the local time of day."""
        day = (parse_moment(date) or NO_MOMENT).date if date else None
        start = end = NO_MOMENT
        minute = local = ABSENT
        for role, spans, cell in zip(self._roles, self._spans, cells, strict=True):
            if spans and (span := parse_span(cell)):
                start, end = span
            elif role in (Role.TIME, Role.START, Role.DATE, Role.END):
                moment = parse_moment(cell)
                if moment is None and (cell or role is not Role.END):
                    return None
                if moment and role is Role.DATE:
                    day = moment.date
                elif moment and role is Role.END:
                    end = _merged(end, moment)
                elif moment:
                    start = moment
            elif role is Role.MINUTE:
                if not (cell.isdecimal() and len(cell) <= 2):
                    return None
                minute = int(cell)
            elif role is Role.LOCAL_TIME:
                clock = (parse_moment(cell) or NO_MOMENT).clock
                local = clock.value % DAY_SECONDS if clock and not clock.numbered else ABSENT
        if Role.YEAR in self._roles:
            day = _from_parts(dict(zip(self._roles, cells, strict=True)))
        if start is NO_MOMENT:
            start, end = end, NO_MOMENT
        return Moment(start.date or day, start.clock), end, minute, local


def _merged(first: Moment, second: Moment) -> Moment:
    """A date column may carry a midnight that means nothing."""
    clock = second.clock if first.date and not second.date else first.clock or second.clock
    return Moment(first.date or second.date, clock or first.clock)


def _from_parts(cells: dict[Role, str]) -> WrittenDate | None:
    year, month, day = (cells.get(role, "") for role in (Role.YEAR, Role.MONTH, Role.DAY))
    parts = year, str(MONTHS.get(month[:3].lower(), month)), day
    if not all(part.isdecimal() and len(part) <= 4 for part in parts):
        return None
    return known_day(day_number(*map(int, parts)))
