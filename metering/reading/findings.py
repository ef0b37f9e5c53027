"""What reading a file turns up besides its readings: warnings, questions and settings."""

from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, tzinfo

from metering.reading.answers import Answers, Role, Unit
from metering.reading.channel import Suspect
from metering.reading.errors import OpenAnswer, WrongKind
from metering.reading.understanding import Origin, Setting

WARNINGS_OF_A_KIND = 20


@dataclass
class Findings:
    answers: Answers
    questions: dict[str, OpenAnswer] = field(default_factory=dict)
    # By field of `Understanding`, as settled for the first readings.
    settings: dict[str, Setting] = field(default_factory=dict)
    suspects: list[Suspect] = field(default_factory=list)
    # Why parts of the file were left out. The first is the verdict if nothing else is there.
    refusals: dict[str, WrongKind] = field(default_factory=dict)
    # Whether some meter has two different values for much of its time.
    contested: bool = False
    # Ignored columns that might explain that, with the role that each would then have.
    possible_roles: dict[int, Role] = field(default_factory=dict)
    _warnings: dict[str, None] = field(default_factory=dict)
    _counts: Counter[str] = field(default_factory=Counter)

    def warn(self, message: str, *, kind: str = "") -> None:
        """Only the first few of a `kind`, a plural phrase, are spelled out."""
        if message not in self._warnings:
            self._counts[kind] += 1
            if not kind or self._counts[kind] <= WARNINGS_OF_A_KIND:
                self._warnings[message] = None

    @property
    def warnings(self) -> tuple[str, ...]:
        untold = [
            f"There are {count - WARNINGS_OF_A_KIND:,} more warnings about {kind}."
            for kind, count in self._counts.items()
            if kind and count > WARNINGS_OF_A_KIND
        ]
        return (*self._warnings, *untold)

    def leave_out(self, part: str, refusal: WrongKind) -> None:
        self.refusals.setdefault(part, refusal)
        self.warn(f"{part} was left out. {refusal.cause}", kind="parts that were left out")

    def ask(self, question: OpenAnswer) -> None:
        """Reading goes on with a stand-in, so that all questions are put at once."""
        self.questions.setdefault(question.field, question)

    def settle(self, name: str, value: object, origin: Origin, evidence: str) -> None:
        self.settings.setdefault(name, Setting(str(value), origin, evidence))

    def unit(self, stated: Unit | None, *, evidence: str) -> Unit:
        """The file's unit, or else the user's."""
        given = self.answers.unit
        if stated:
            self.settle("unit", stated, Origin.FILE, evidence)
            if given and given is not stated:
                self.warn(f"The file gives its unit as {stated}, which was used and not {given}.")
            return stated
        if given:
            self.settle("unit", given, Origin.ANSWER, "as answered")
            return given
        prompt = "The file doesn't state the unit of its readings. Which is it?"
        self.ask(OpenAnswer("unit", prompt, tuple((str(unit), str(unit)) for unit in Unit)))
        return Unit.KWH


def when(epoch: int, zone: tzinfo) -> str:
    return datetime.fromtimestamp(int(epoch), zone).isoformat(timespec="minutes")


def counted(count: int, noun: str = "reading") -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
