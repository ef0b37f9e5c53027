"""What checks say. The task list, the submit guard and the reviewer's page all show the same."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum

from django.utils.text import get_text_list

MOST_LISTED = 3


class Severity(StrEnum):
    PASSED = "passed"
    WARNING = "warning"
    # It needs figures that a worker is still working out.
    PENDING = "pending"
    FAILED = "failed"

    @property
    def rank(self) -> int:
        return list(Severity).index(self)

    @property
    def tone(self) -> str:
        return {"passed": "good", "warning": "warn", "pending": "busy", "failed": "bad"}[self]


@dataclass(frozen=True, kw_only=True)
class Finding:
    key: str
    requirement: str
    clause: str
    # The key of the task-list section where it is fixed. Empty when the draft can't fix it.
    section: str
    severity: Severity
    message: str

    @property
    def blocks(self) -> bool:
        return self.severity in (Severity.FAILED, Severity.PENDING)


@dataclass(frozen=True)
class Requirement:
    """One thing that the rules ask for, and the findings that can be made about it."""

    key: str
    text: str
    clause: str
    section: str

    def judged(self, passed: object, *, otherwise: str, so: str = "") -> Finding:
        return self.passed(so) if passed else self.failed(otherwise)

    def unless(self, faults: Iterable[str], *, so: str = "") -> Finding:
        message = " ".join(faults)
        return self.judged(not message, otherwise=message, so=so)

    def passed(self, message: str = "") -> Finding:
        return self._finding(Severity.PASSED, message)

    def warning(self, message: str) -> Finding:
        return self._finding(Severity.WARNING, message)

    def pending(self) -> Finding:
        return self._finding(Severity.PENDING, "The figures are being worked out.")

    def failed(self, message: str) -> Finding:
        return self._finding(Severity.FAILED, message)

    def _finding(self, severity: Severity, message: str) -> Finding:
        return Finding(
            key=self.key,
            requirement=self.text,
            clause=self.clause,
            section=self.section,
            severity=severity,
            message=message,
        )


def listed(names: Iterable[object], *, most: int = MOST_LISTED, out_of: int = 0) -> str:
    """A few names and a count of the rest, since a registration can have thousands of assets.

    `out_of` is how many there are, where `names` holds only the first of them.
    """
    shown = [str(name) for name in names]
    if (count := max(out_of, len(shown))) > most + 1:
        shown[most:] = [f"{count - most:,} more"]
    return str(get_text_list(list(shown), "and"))


def by_clause(findings: Iterable[Finding]) -> list[Finding]:
    """In the manual's order, where §4.2.7.3 comes before §4.2.7.10."""
    return sorted(findings, key=lambda each: re.sub(r"\d+", lambda n: n[0].zfill(4), each.clause))
