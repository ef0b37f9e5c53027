"""Takes the values out of the rows of one table, a column at a time."""

import re

import numpy as np

from metering.reading.answers import Role
from metering.reading.cells import words as w
from metering.reading.cells.numbers import NumberReader, is_number
from metering.reading.channel import Flags, Floats
from metering.reading.errors import OpenAnswer, Unreadable, WrongKind, quoted
from metering.reading.findings import Findings
from metering.reading.layout.plan import LoadGroup, Plan
from metering.reading.scanning.labels import Labeller, Section
from metering.reading.scanning.series import DISCARDED, Collector, Piece
from metering.reading.sources import arrow
from metering.reading.sources.arrow import Texts
from metering.reading.sources.rows import Batch, clean
from metering.reading.timing.timetable import Codes, Timetable

YES = re.compile(r"y|yes|true|t|1|x|ja")
WATCHED_ROWS = 20


class Extractor:
    def __init__(
        self,
        plan: Plan,
        *,
        timetable: Timetable,
        separator: str,
        collector: Collector,
        findings: Findings,
    ) -> None:
        self.plan, self.timetable = plan, timetable
        self.load_columns = [index for group in plan.groups for index in group.columns]
        self._separator, self._collector, self._findings = separator, collector, findings
        self._labellers = [Labeller(plan, group, timetable) for group in plan.groups]
        self._quality = {index: plan.beside(index, Role.QUALITY) for index in self.load_columns}
        self._numbers = NumberReader(
            separator=separator, decimal_comma=findings.answers.decimal_comma
        )
        sample = (row.cell(index) for row in plan.site.sample for index in self.load_columns)
        self._numbers.learn(sample, line=plan.site.sample[0].number)
        # A date or a meter may be written once, for all the rows under it.
        dates = plan.having(Role.DATE) if len(timetable.columns) > 1 and not plan.labels else []
        self._above = dict.fromkeys(dates + plan.having(Role.METER), "")
        self._series: dict[tuple[int, Section, str], int] = {}

    def codes(self, batch: Batch, section: Section) -> Codes:
        columns = [self._column(batch, index) for index in self.timetable.columns]
        date = section.facts.date if self.timetable.needs_date else ""
        return self.timetable.codes(columns, lines=batch.lines, date=date)

    def read(self, batch: Batch, *, codes: Codes, section: Section) -> None:
        """Collect rows that all have a time."""
        self._refuse_overflow(batch)
        self._watch_constants(batch)
        labels: dict[tuple[int, ...], tuple[list[str], Codes]] = {}
        for position, group in enumerate(self.plan.groups):
            columns = tuple(self._labellers[position].columns)
            if columns not in labels:
                labels[columns] = self._labels(batch, columns)
            texts, which = labels[columns]
            numbers = np.array([self._number(position, section, text) for text in texts], np.int32)
            self._collect(batch, group, numbers=numbers[which], codes=codes)
        for index in self._above:
            last = batch.column(index)[-1].as_py()
            self._above[index] = last if last.strip() else self._column(batch, index)[-1].as_py()
        if self._numbers.ambiguous:
            line, example = self._numbers.ambiguous
            prompt = f"Line {line}: is the decimal mark a point or a comma in {quoted(example)}?"
            choices = ((False, "Decimal point"), (True, "Decimal comma"))
            self._findings.ask(OpenAnswer("decimal_comma", prompt, choices))

    def _watch_constants(self, batch: Batch) -> None:
        spread = np.linspace(0, len(batch) - 1, WATCHED_ROWS).astype(np.int64)
        for column in self.plan.constants:
            cells = arrow.take(batch.column(column.index), spread).to_pylist()
            if set(map(clean, cells)) - {column.cells[0], ""}:
                is_channel = self.plan.having(Role.METER) or w.direction_of_code(column.cells[0])
                self._findings.possible_roles[column.index] = (
                    Role.CHANNEL if is_channel else Role.METER
                )

    def _column(self, batch: Batch, index: int) -> Texts:
        column = batch.column(index)
        return (
            arrow.filled_down(column, above=self._above[index]) if index in self._above else column
        )

    def _labels(self, batch: Batch, columns: tuple[int, ...]) -> tuple[list[str], Codes]:
        if not columns:
            return [""], np.zeros(len(batch), np.int32)
        return arrow.distinct([self._column(batch, index) for index in columns])

    def _number(self, position: int, section: Section, text: str) -> int:
        key = position, section, text
        if key not in self._series:
            labeller = self._labellers[position]
            cells = dict(zip(labeller.columns, map(clean, text.split(arrow.JOINT)), strict=False))
            try:
                self._series[key] = self._collector.number(labeller.source(cells, section))
            except WrongKind as refusal:
                self._findings.leave_out("Part of the file", refusal)
                self._series[key] = DISCARDED
        return self._series[key]

    def _collect(self, batch: Batch, group: LoadGroup, *, numbers: Codes, codes: Codes) -> None:
        read = [self._values(batch, index) for index in group.columns]
        if len(read) == 1:
            self._collector.add(numbers, Piece(codes, *read[0]))
            return
        values = np.column_stack([values for values, _ in read])
        estimated = np.column_stack([estimated for _, estimated in read])
        if group.summed:
            sums = np.where(np.isnan(values).all(axis=1), np.nan, np.nansum(values, axis=1))
            self._collector.add(numbers, Piece(codes, sums, np.asarray(estimated.any(axis=1))))
        else:
            spread = np.add.outer(codes, np.arange(len(read)), dtype=np.int32).ravel()
            piece = Piece(spread, values.ravel(), estimated.ravel())
            self._collector.add(np.repeat(numbers, len(read)), piece)

    def _values(self, batch: Batch, index: int) -> tuple[Floats, Flags]:
        values, flagged = self._numbers.read(batch.column(index), lines=batch.lines)
        heading = self.plan.columns[index].words if index < len(self.plan.columns) else ""
        estimated = np.full(len(values), "estimated" in heading and "actual" not in heading)
        estimated[flagged] = True
        for quality in self._quality[index]:
            texts, which = arrow.distinct([batch.column(quality)])
            heading = self.plan.columns[quality].words
            estimated |= np.array([_says_estimated(clean(text), heading) for text in texts])[which]
        return values, estimated

    def _refuse_overflow(self, batch: Batch) -> None:
        """A figure past the last heading means that the cells before it are out of place."""
        plan = self.plan
        if self._findings.answers.roles or not (self._separator == "," or plan.labels):
            return
        headed = [each.index for each in plan.columns if each.heading or not plan.site.header]
        past = max([*headed, *self.load_columns, *plan.roles]) + 1
        if past >= len(batch.columns) or (
            plan.labels and past < len(plan.columns) and _steady(plan, past)
        ):
            return
        texts, which = arrow.distinct([batch.column(past)])
        if (figures := np.array([is_number(clean(text)) for text in texts])[which]).any():
            raise Unreadable(
                f"Line {batch.lines[figures.argmax()]}: the row has more cells than the others "
                "or than the header. A number that holds a comma must be in quotation marks."
            )


def _steady(plan: Plan, index: int) -> bool:
    """Whether most rows fill a column, as they do one of totals."""
    return len(plan.columns[index].values) * 2 > len(plan.site.sample)


def _says_estimated(cell: str, heading: str) -> bool:
    cell = cell.lower()
    return bool(w.ESTIMATED.search(cell) or (w.ESTIMATED.search(heading) and YES.fullmatch(cell)))
