"""What a user can tell the reader about a file."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Self


class Unit(StrEnum):
    WH = "Wh"
    KWH = "kWh"
    MWH = "MWh"
    W = "W"
    KW = "kW"
    MW = "MW"

    @property
    def is_energy(self) -> bool:
        return self.endswith("h")

    @property
    def per_mega(self) -> float:
        """How many of this unit make a MW or a MWh."""
        return {"W": 1e6, "k": 1e3, "M": 1.0}[self[0]]


class Stamps(StrEnum):
    """Which edge of its interval a time marks."""

    START = "start"
    END = "end"


class Role(StrEnum):
    """What a column holds."""

    IGNORED = "ignored"
    METER = "meter"
    DATE = "date"
    # A time, with or without its date, whose heading doesn't say which edge it marks.
    TIME = "time"
    START = "start"
    END = "end"
    # Local time beside UTC. It only tells which clock the site keeps.
    LOCAL_TIME = "local_time"
    YEAR = "year"
    MONTH = "month"
    DAY = "day"
    MINUTE = "minute"
    AM_OR_PM = "am_or_pm"
    ZONE = "zone"
    DURATION = "duration"
    UNIT = "unit"
    CHANNEL = "channel"
    QUALITY = "quality"
    DELIVERED = "delivered"
    RECEIVED = "received"

    @property
    def label(self) -> str:
        return "AM or PM" if self is Role.AM_OR_PM else self.replace("_", " ").capitalize()


@dataclass(frozen=True, kw_only=True)
class Answers:
    """Answers to what a file leaves open, and corrections to the roles of its columns."""

    unit: Unit | None = None
    timezone: str | None = None
    stamps: Stamps | None = None
    day_first: bool | None = None
    decimal_comma: bool | None = None
    # Whether local times ignore daylight saving, where the file's shape misleads or can't tell.
    standard_time: bool | None = None
    # By `Column.index`.
    roles: Mapping[int, Role] = field(default_factory=dict, hash=False)

    def to_json(self) -> dict[str, Any]:
        return {
            "unit": self.unit and str(self.unit),
            "timezone": self.timezone,
            "stamps": self.stamps and str(self.stamps),
            "day_first": self.day_first,
            "decimal_comma": self.decimal_comma,
            "standard_time": self.standard_time,
            "roles": {str(index): str(role) for index, role in self.roles.items()},
        }

    @classmethod
    def from_json(cls, data: Mapping[str, Any]) -> Self:
        """The inverse of `to_json`. A key that is absent or empty is left unanswered."""
        return cls(
            unit=Unit(data["unit"]) if data.get("unit") else None,
            timezone=data.get("timezone") or None,
            stamps=Stamps(data["stamps"]) if data.get("stamps") else None,
            day_first=data.get("day_first"),
            decimal_comma=data.get("decimal_comma"),
            standard_time=data.get("standard_time"),
            roles={int(index): Role(role) for index, role in (data.get("roles") or {}).items()},
        )


NO_ANSWERS = Answers()
