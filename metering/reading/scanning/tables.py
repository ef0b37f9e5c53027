"""Opens each table of a file, sharing one timetable among those of the same layout."""

import re
from collections.abc import Hashable
from dataclasses import dataclass, field

from metering.reading.answers import Role
from metering.reading.cells import words as w
from metering.reading.errors import OpenAnswer, Unreadable, WrongKind, quoted
from metering.reading.findings import Findings
from metering.reading.layout.plan import Plan
from metering.reading.scanning.extract import Extractor
from metering.reading.scanning.series import Collector
from metering.reading.sources.rows import Sheet
from metering.reading.timing.timetable import TIME_ROLES, Timetable
from metering.reading.understanding import Column, Understanding

PREVIEW_ROWS = 10


@dataclass
class Tables:
    findings: Findings
    collector: Collector = field(default_factory=Collector)
    # How the first table of each layout was understood.
    layouts: dict[Timetable, Understanding] = field(default_factory=dict)
    _timetables: dict[Hashable, Timetable] = field(default_factory=dict)

    def open(self, plan: Plan, sheet: Sheet, *, member: str) -> Extractor:
        """Raises `WrongKind` for a table that holds no load."""
        if not plan.groups or not plan.having(*TIME_ROLES):
            raise _refusal(plan)
        timed = [plan.columns[index] for index in plan.having(*TIME_ROLES)]
        layout = (
            tuple(
                (each.index, plan.roles[each.index], each.spans, each.has_dates) for each in timed
            ),
            tuple(each.words or each.has_clocks for each in timed),
            tuple(plan.labels.values()),
        )
        if layout not in self._timetables:
            self._timetables[layout] = Timetable(plan)
            self.layouts[self._timetables[layout]] = _understanding(plan, sheet, member=member)
        self._tell_of_doubts(plan)
        return Extractor(
            plan,
            timetable=self._timetables[layout],
            separator=sheet.separator,
            collector=self.collector,
            findings=self.findings,
        )

    def _tell_of_doubts(self, plan: Plan) -> None:
        if plan.undecided and plan.site.header:
            names = ", ".join(quoted(plan.columns[index].heading) for index in plan.undecided[:20])
            prompt = f"By its heading, {names} is not metered load. Which column holds the load?"
            self.findings.ask(OpenAnswer("roles", prompt, ()))
        elif plan.undecided:
            numbers = ", ".join(str(index + 1) for index in plan.undecided[:20])
            prompt = f"Columns {numbers} hold figures and have no heading. Which hold the load?"
            self.findings.ask(OpenAnswer("roles", prompt, ()))
        if plan.doubtful:
            names = ", ".join(map(quoted, plan.doubtful[:20]))
            self.findings.warn(f"These columns of figures were not read as load: {names}.")
        for column in plan.columns:
            if re.search(r"multiplier$|meter constant$", column.words):
                for value in column.values[:1]:
                    tell_of_multiplier(value, self.findings)


def tell_of_multiplier(value: str, findings: Findings) -> None:
    if not re.fullmatch(r"1(?:[.,]0*)?|\D*", value):
        findings.warn(
            f"The file gives a multiplier of {quoted(value)}. The readings were taken as they "
            "stand, on the footing that it is already applied."
        )


def _refusal(plan: Plan) -> Unreadable:
    if not plan.having(*TIME_ROLES):
        return WrongKind("The file has no column of dates and times. Each reading needs its time.")
    figures = [
        each.heading for each in plan.columns if each.numeric and each.index not in plan.roles
    ]
    quantities = sorted(filter(None, map(w.other_quantity, figures)), key=lambda q: "gas" not in q)
    if quantities:
        return WrongKind.holding(quantities[0])
    names = ", ".join(quoted(each.heading) for each in plan.columns[:12] if each.heading)
    return WrongKind(
        f"The file has no column of energy or demand{names and ' among ' + names}. "
        "Interval readings of electricity are needed."
    )


def _understanding(plan: Plan, sheet: Sheet, *, member: str) -> Understanding:
    width = len(plan.columns)
    return Understanding(
        format=sheet.format,
        sheet=sheet.name or member,
        columns=tuple(
            Column(each.index, each.heading, plan.roles.get(each.index, Role.IGNORED))
            for each in plan.columns
        ),
        first_rows=tuple(
            tuple(map(row.cell, range(width))) for row in plan.site.sample[:PREVIEW_ROWS]
        ),
        layout=plan.fingerprint,
    )
