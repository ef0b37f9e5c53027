"""Why a file gave no readings."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

from metering.reading.understanding import Understanding


class Unreadable(Exception):  # noqa: N818 - it reads as a verdict on the file
    """The file can't be read. The message gives the cause, and the line where there is one."""


class WrongKind(Unreadable):
    """The file, or a part of it, holds something other than interval readings of electricity."""

    @classmethod
    def holding(cls, content: str) -> Self:
        return cls(
            f"The file holds {content}. Interval readings of electricity are needed, "
            "each 1 to 60 minutes long."
        )

    @property
    def cause(self) -> str:
        """The first sentence, said of a part of the file."""
        return str(self).replace("The file", "It", 1).partition(". ")[0].removesuffix(".") + "."


@dataclass(frozen=True)
class OpenAnswer:
    """One thing that the file leaves open."""

    # The field of `Answers` that settles it.
    field: str
    prompt: str
    # Pairs of a value for `Answers.from_json` and its label. Any IANA zone is an answer too.
    choices: tuple[tuple[str | bool, str], ...]


class Question(Unreadable):
    """The file can be read once these answers are given."""

    def __init__(
        self, open_answers: Sequence[OpenAnswer], understanding: Understanding | None = None
    ) -> None:
        super().__init__(open_answers, understanding)
        self.open_answers = tuple(open_answers)
        self.understanding = understanding

    def __str__(self) -> str:
        return " ".join(answer.prompt for answer in self.open_answers)


def quoted(text: str, *, limit: int = 60) -> str:
    """A file's text, cut short enough for a message."""
    text = text.strip()
    return repr(text if len(text) <= limit else text[:limit] + "…")
