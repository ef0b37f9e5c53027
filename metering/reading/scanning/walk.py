"""Walks down a sheet, through its titles, headers, tables and totals."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from metering.reading.cells import words as w
from metering.reading.errors import Unreadable, WrongKind
from metering.reading.layout import headings
from metering.reading.layout.details import is_fact
from metering.reading.layout.locate import Site, is_header, locate
from metering.reading.layout.plan import Plan, make_plan
from metering.reading.layout.titles import Facts
from metering.reading.scanning import asides
from metering.reading.scanning.extract import Extractor
from metering.reading.scanning.feed import Feed
from metering.reading.scanning.labels import Section
from metering.reading.scanning.tables import Tables, tell_of_multiplier
from metering.reading.sources.rows import Batch, Row, Sheet
from metering.reading.timing.timetable import UNTIMED, Codes

# How far to look for a table, at the first try and at the last.
SEARCH_CELLS = (6_000, 40_000, 400_000)
# A new section starts with few rows, so that many short sections don't each cost a whole batch.
FIRST_ROWS = 256
TITLE_ROWS = 200


class Walk:
    def __init__(
        self, sheet: Sheet, *, member: str, tables: Tables, progress: Callable[[float], None]
    ) -> None:
        self._sheet, self._tables, self._progress = sheet, tables, progress
        self._findings = tables.findings
        self._feed = Feed(sheet.batches())
        direction = Facts().direction_in_title(sheet.name)
        self._section = Section(member=member, sheet=sheet.name, facts=Facts(direction=direction))
        self._table: Extractor | None = None
        self._by_header: dict[tuple[str, ...], Extractor] = {}
        # The rows since the last reading.
        self._aside: list[Row] = []
        self.found_table = False

    def run(self) -> list[Row]:
        """Collects the readings, and gives the rows after the last of them."""
        while self._table or self._find_table():
            assert self._table
            if not self._read(self._table):
                asides.account_for(self._aside, self._table, self._findings, last=True)
                break
        return self._aside[:TITLE_ROWS]

    def _find_table(self, previous: Extractor | None = None) -> bool:
        while site := self._locate():
            self._feed.skip_to(site.sample[0].number)
            self._aside = []
            plan = make_plan(site, self._findings.answers.roles)
            if previous and not _is_new_table(plan, previous):
                self._enter([*site.titles, *site.header])
                self._table = previous
                return True
            self._enter(site.titles)
            try:
                self._table = self._tables.open(plan, self._sheet, member=self._section.member)
            except WrongKind as refusal:
                self._findings.leave_out(f"The table at line {site.sample[0].number}", refusal)
                self._skip_table()
                previous = None
                continue
            self.found_table = True
            if len(site.header) == 1:
                self._by_header[tuple(site.header[0].filled)] = self._table
            return True
        return False

    def _locate(self) -> Site | None:
        for cells in SEARCH_CELLS:
            rows, whole = self._feed.peek(cells=cells)
            site = locate(self._aside[-TITLE_ROWS:] + rows)
            if site and (whole or site.sample[0].number <= rows[len(rows) // 2].number):
                return site
            if whole:
                break
        if not site and not whole and self.found_table:
            raise Unreadable(f"Line {rows[0].number}: the rows from here on can't be understood.")
        if not site:
            self._aside += [row for row in rows if any(row.cells)]
        return site

    def _skip_table(self) -> None:
        """Pass over a table that holds no load. One that is long is all there is."""
        rows, _ = self._feed.peek(cells=SEARCH_CELLS[-1])
        header = next((at for at, row in enumerate(rows) if at and is_header(row)), None)
        if header is None:
            self._feed = Feed(iter(()))
        else:
            self._aside = [row for row in rows[max(header - 20, 1) : header] if is_fact(row)]
            self._feed.skip_to(rows[header].number)

    def _enter(self, titles: Sequence[Row]) -> None:
        titles = [
            row
            for row in titles[-TITLE_ROWS:]
            if not asides.is_total_row(row) or not self.found_table
        ]
        if titles:
            text = re.sub(r"\S*\d\S*", "", " ".join(cell for row in titles for cell in row.filled))
            facts = self._section.facts.after(titles)
            self._section = replace(self._section, facts=facts, title=w.words(text))
            tell_of_multiplier(facts.multiplier, self._findings)

    def _read(self, table: Extractor) -> bool:
        """Read on until the table or the section changes; False at the end of the sheet."""
        most = FIRST_ROWS
        while batch := self._feed.take(most):
            most *= 16
            batch, codes = _without_blank_rows(batch, table.codes(batch, self._section))
            section = self._section
            stop = self._first_change(batch, codes, table)
            readings = np.flatnonzero(codes[:stop] != UNTIMED)
            if len(readings):
                table.read(batch.take(readings), codes=codes[readings], section=section)
            self._progress(batch.fraction)
            if stop is not None:
                self._feed.put_back(batch.cut(stop, len(batch)))
                if not self._table:
                    self._find_table(previous=table)
                return True
        return False

    def _first_change(self, batch: Batch, codes: Codes, table: Extractor) -> int | None:
        """Where the table or the section changes, once the rows before that are accounted for."""
        positions = np.flatnonzero(codes == UNTIMED)
        rows = batch.take(positions).rows() if len(positions) else []
        following = 0
        for position, row in zip(positions.tolist(), rows, strict=True):
            if position > following and self._resume(table):
                return following
            following = position + 1
            known = self._by_header.get(tuple(row.filled))
            if not any(row.cells) or (known is table and not self._aside):
                continue
            if asides.is_total_row(row) and not is_header(row):
                continue
            if known:
                self._under_header(known)
                return following
            if is_header(row):
                self._table = None
                return position
            self._aside.append(row)
            if table.timetable.needs_date and self._resume(table):
                return following
            asides.refuse_if_garbled(row, table)
            if len(self._aside) > SEARCH_CELLS[0]:
                raise Unreadable(
                    f"Line {self._aside[0].number}: the rows from here on have no time."
                )
        return following if following < len(batch) and self._resume(table) else None

    def _under_header(self, table: Extractor) -> None:
        assert self._table
        asides.account_for(self._aside, self._table, self._findings, last=True)
        self._enter(self._aside)
        self._table, self._aside = table, []

    def _resume(self, table: Extractor) -> bool:
        """Readings go on after some other rows. True if those changed what is known of them."""
        if not self._aside:
            return False
        rows, self._aside = self._aside, []
        asides.account_for(rows, table, self._findings, last=False)
        facts = self._section.facts.after(rows[-TITLE_ROWS:])
        changed = facts != self._section.facts
        self._section = replace(self._section, facts=facts)
        return changed


def _without_blank_rows(batch: Batch, codes: Codes) -> tuple[Batch, Codes]:
    """A spreadsheet may leave a million under its last reading."""
    blank = codes == UNTIMED
    if np.count_nonzero(blank) < FIRST_ROWS:
        return batch, codes
    blank[blank] = batch.take(np.flatnonzero(blank)).blank()
    return batch.take(np.flatnonzero(~blank)), codes[~blank]


def _is_new_table(plan: Plan, previous: Extractor) -> bool:
    """A note among the readings can look like a header, but it doesn't head their times."""
    if not plan.site.header:
        return False
    if plan.labels or [each.written_times for each in plan.columns] != [
        each.written_times for each in previous.plan.columns
    ]:
        return True
    timed = [column.words for column in plan.columns if column.written_times]
    brief = all(len(column.words.split()) <= 8 for column in plan.columns)
    return brief and all(map(headings.TIME.search, timed))
