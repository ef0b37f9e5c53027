"""How a file was understood, for a person to check."""

from dataclasses import asdict, dataclass
from enum import StrEnum
from typing import Any, Self

from metering.reading.answers import Role


class Origin(StrEnum):
    """Where a setting came from."""

    FILE = "file"
    SHAPE = "shape"
    ANSWER = "answer"
    DEFAULT = "default"
    OPEN = "open"


@dataclass(frozen=True)
class Setting:
    value: str
    origin: Origin
    # A phrase that follows the value, such as "from the heading 'Usage (kWh)'".
    evidence: str


UNSETTLED = Setting("", Origin.OPEN, "not stated in the file")


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    role: Role


@dataclass(frozen=True, kw_only=True)
class Understanding:
    """The first table of readings in a file. Green Button XML has no columns or rows."""

    format: str
    # The sheet of a workbook or the member of an archive, if there is one.
    sheet: str = ""
    columns: tuple[Column, ...] = ()
    first_rows: tuple[tuple[str, ...], ...] = ()
    unit: Setting = UNSETTLED
    timezone: Setting = UNSETTLED
    stamps: Setting = UNSETTLED
    date_order: Setting = UNSETTLED
    # The same for the next file in this layout, whatever its dates, meters and answers.
    layout: str

    def to_json(self) -> dict[str, Any]:
        return asdict(self)

    @classmethod
    def from_json(cls, data: dict[str, Any]) -> Self:
        settings = {
            key: Setting(data[key]["value"], Origin(data[key]["origin"]), data[key]["evidence"])
            for key in ("unit", "timezone", "stamps", "date_order")
        }
        return cls(
            format=data["format"],
            sheet=data["sheet"],
            columns=tuple(
                Column(column["index"], column["heading"], Role(column["role"]))
                for column in data["columns"]
            ),
            first_rows=tuple(tuple(row) for row in data["first_rows"]),
            layout=data["layout"],
            **settings,
        )
