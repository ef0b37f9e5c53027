"""What a rule raises when it can't give an answer."""

from datetime import datetime
from typing import TypeVar

from pydantic import ValidationError

from rulebook import wording

T = TypeVar("T")


class RuleError(Exception):
    """A calculation can't be made. The message is written for the person who asked for it."""


class MissingReadingError(RuleError):
    """A rule needs a reading that a meter doesn't have. Nothing is ever filled in."""

    def __init__(self, *, meter: str, start: datetime, whole_hour: bool = False) -> None:
        self.meter = meter
        self.start = start
        hour = wording.hour(start)
        gap = f"no complete reading for {hour}"
        if not whole_hour:
            gap = f"no reading at {start:%H:%M}, in {hour}"
        super().__init__(f"Meter {meter} has {gap}.")


def required(name: str, value: T | None, purpose: str) -> T:
    """An input that only some uses of a rule need."""
    if value is None:
        raise RuleError(f"{name}: this input is required for {purpose}.")
    return value


def explain(error: ValidationError) -> str:
    """Every fault that pydantic found, each after the name of its field."""
    faults = []
    for fault in error.errors():
        field = ".".join(str(part) for part in fault["loc"])
        message = {
            "missing": "this input is required",
            "extra_forbidden": "there is no such input",
        }.get(fault["type"], fault["msg"].removeprefix("Value error, "))
        faults.append(f"{field}: {message}" if field else message)
    return "; ".join(faults).rstrip(".") + "."
