"""Reads a meter file from end to end."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import islice
from pathlib import Path

from metering.reading.answers import NO_ANSWERS, Answers, Role
from metering.reading.channel import Direction, MeterFile
from metering.reading.errors import Question, Unreadable, WrongKind, quoted
from metering.reading.findings import Findings
from metering.reading.greenbutton import runs as green_button
from metering.reading.runs import Run
from metering.reading.scanning.member import scan_member
from metering.reading.scanning.series import Series, codes_in_use
from metering.reading.scanning.tables import Tables
from metering.reading.settling.meters import channels
from metering.reading.sources.members import Kind, Member, unpacked
from metering.reading.timing.placing import Placer
from metering.reading.timing.schedule import schedule
from metering.reading.timing.timetable import Timetable
from metering.reading.timing.zoning import given_zone
from metering.reading.understanding import UNSETTLED, Setting, Understanding
from rulebook.load import Load

# The share of the work that is done once every row has been seen.
SCANNED = 0.9
RETRIES = 3

Progress = Callable[[float], None]


def read_meter_file(
    path: Path | str,
    *,
    name: str | None = None,
    answers: Answers = NO_ANSWERS,
    progress: Progress | None = None,
) -> MeterFile:
    """Raises `Question` if answers are needed, and `Unreadable` if none would help."""
    path = Path(path)
    name = name or path.name
    with unpacked(path, name=name) as members:

        def attempt(roles: Mapping[int, Role]) -> tuple[MeterFile, Findings]:
            corrected = replace(answers, roles={**roles, **answers.roles})
            reading = _Reading(corrected, progress or (lambda fraction: None))
            reading.scan(members)
            return reading.result(name=name), reading.findings

        file, findings = attempt({})
        # The layout comes from the first rows, which may all be of one meter.
        for index, role in islice(findings.possible_roles.items(), RETRIES * findings.contested):
            with suppress(Unreadable):
                told_apart, afresh = attempt({index: role})
                if not afresh.contested:
                    return told_apart
        return file


def read_loads(path: Path | str, *, answers: Answers = NO_ANSWERS) -> dict[str, Load]:
    """The load delivered to each meter of a file."""
    found = read_meter_file(path, answers=answers).channels
    return {each.meter: each.load() for each in found if each.direction is Direction.DELIVERED}


class _Reading:
    def __init__(self, answers: Answers, progress: Progress) -> None:
        self.findings = Findings(answers)
        self._tables = Tables(self.findings)
        self._progress = progress
        self._done = 0.0
        self._xml_runs: list[Run] = []
        self._understanding: Understanding | None = None
        # A misspelled zone is refused before a large file is read in vain.
        given_zone(self.findings)

    def scan(self, members: Sequence[Member]) -> None:
        for position, member in enumerate(members):
            name = member.name if len(members) > 1 else ""
            try:
                self._scan(member, name, partial(self._report, position, len(members)))
            except WrongKind as refusal:
                self.findings.leave_out(quoted(member.name), refusal)
            except Unreadable as error:
                raise Unreadable(f"In {quoted(name)}. {error}") if name else error from None

    def _scan(self, member: Member, name: str, progress: Progress) -> None:
        if member.kind is not Kind.XML:
            scan_member(member, name=name, tables=self._tables, progress=progress)
        elif runs := green_button.green_button_runs(
            member.path, findings=self.findings, progress=progress
        ):
            self._xml_runs += runs
            self._understanding = self._understanding or replace(
                green_button.UNDERSTANDING, sheet=name
            )

    def _report(self, position: int, count: int, fraction: float) -> None:
        if (done := SCANNED * (position + fraction) / count) > self._done:
            self._done = done
            self._progress(done)

    def result(self, *, name: str) -> MeterFile:
        findings = self.findings
        found = tuple(channels(self._runs(), file_name=name, findings=findings))
        if self._understanding and findings.questions:
            raise Question(list(findings.questions.values()), self._understood())
        if not found:
            blank = WrongKind("The file has no readings: every value is blank or a placeholder.")
            raise next(iter(findings.refusals.values()), blank)
        self._progress(1.0)
        return MeterFile(
            channels=found,
            warnings=findings.warnings,
            suspects=tuple(findings.suspects),
            understanding=self._understood(),
        )

    def _runs(self) -> Iterator[Run]:
        while self._xml_runs:
            yield self._xml_runs.pop(0)
        self._tables.collector.flush()
        by_timetable: dict[Timetable, list[Series]] = {}
        for series in self._tables.collector.series:
            if series.has_values:
                by_timetable.setdefault(series.source.timetable, []).append(series)
        for timetable, own in by_timetable.items():
            for run in self._placed(timetable, own):
                self._understanding = self._understanding or self._tables.layouts[timetable]
                yield run

    def _placed(self, timetable: Timetable, own: Sequence[Series]) -> Iterator[Run]:
        used = codes_in_use(own, of=len(timetable.stamps))
        try:
            times = schedule(timetable, used=used, findings=self.findings)
        except WrongKind as refusal:
            sheet = self._tables.layouts[timetable].sheet
            where = (
                f"in {quoted(sheet)}"
                if sheet
                else f"at line {timetable.plan.site.sample[0].number}"
            )
            self.findings.leave_out(f"The table {where}", refusal)
        else:
            yield from Placer(times, own, self.findings).runs()

    def _understood(self) -> Understanding:
        assert self._understanding
        settings, questions = self.findings.settings, self.findings.questions

        def setting(name: str, *, answer: str = "") -> Setting:
            return UNSETTLED if (answer or name) in questions else settings.get(name, UNSETTLED)

        return replace(
            self._understanding,
            unit=setting("unit"),
            timezone=setting("timezone"),
            stamps=setting("stamps"),
            date_order=setting("date_order", answer="day_first"),
        )
