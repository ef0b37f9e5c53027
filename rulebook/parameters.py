"""A tariff's figures, dated by planning year, with the operator's settings laid over them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Generic, Protocol, Self, TypeVar, overload

from pydantic import BaseModel, ConfigDict, JsonValue, ValidationError

from rulebook.errors import RuleError, explain
from rulebook.periods import PlanningYear
from rulebook.units import Unit

T = TypeVar("T")


@dataclass(frozen=True, kw_only=True)
class Parameter(Generic[T]):
    """One figure as it stands in one planning year."""

    name: str
    label: str
    value: T
    unit: Unit[T]
    clause: str
    # The year for which the manual, or the operator, gave this value.
    stated_for: PlanningYear
    # The last year before the manual gives another value, if it ever does.
    holds_through: PlanningYear | None
    confirmed: bool
    carried_forward: bool
    overridden: bool

    @property
    def text(self) -> str:
        return self.unit.show(self.value)

    @property
    def source(self) -> str:
        """The clause, and whatever a reader should know before relying on the value."""
        remarks = {
            "set by the operator": self.overridden,
            f"carried forward from {self.stated_for}": self.carried_forward,
            "unconfirmed": not self.confirmed,
        }
        found = ", ".join(remark for remark, applies in remarks.items() if applies)
        return f"{self.clause} ({found})" if found else self.clause

    def as_json(self) -> dict[str, JsonValue]:
        return {
            "name": self.name,
            "label": self.label,
            "value": self.unit.write(self.value),
            "unit": self.unit.name,
            "text": self.text,
            "clause": self.clause,
            "stated_for": str(self.stated_for),
            "holds_through": str(self.holds_through) if self.holds_through else None,
            "confirmed": self.confirmed,
            "carried_forward": self.carried_forward,
            "overridden": self.overridden,
        }


class _Setting(BaseModel):
    """The long form of an override. A bare value is confirmed, and is for the year in hand."""

    model_config = ConfigDict(extra="forbid", strict=True)

    value: JsonValue
    confirmed: bool = True
    stated_for: str | None = None


class _Resolved(Protocol):
    @property
    def parameters(self) -> Mapping[str, Parameter[Any]]: ...


class Definition(Generic[T]):
    """Declares a parameter on a market's rules. Read from an instance, it is a `Parameter`."""

    name: str

    def __init__(
        self,
        label: str,
        unit: Unit[T],
        values: Mapping[PlanningYear, T],
        clause: str,
        *,
        confirmed: bool = True,
    ) -> None:
        self.label = label
        self.unit = unit
        self.values = values
        self.clause = clause
        self.confirmed = confirmed

    def __set_name__(self, owner: type, name: str) -> None:
        self.name = name

    @overload
    def __get__(self, instance: None, owner: type) -> Self: ...
    @overload
    def __get__(self, instance: _Resolved, owner: type) -> Parameter[T]: ...
    def __get__(self, instance: _Resolved | None, owner: type) -> Self | Parameter[T]:
        return self if instance is None else instance.parameters[self.name]

    def resolve(self, year: PlanningYear, overrides: Mapping[str, Any]) -> Parameter[T]:
        stated_for = max((each for each in self.values if each <= year), default=min(self.values))
        value = self.values[stated_for]
        # Nothing vouches for a value in the years before the text that states it.
        confirmed = self.confirmed and stated_for <= year
        overridden = False
        if self.name in overrides:
            set_value, set_confirmed, set_for = self._read(overrides[self.name], year)
            # A setting carries forward only until the manual itself gives a newer value.
            if set_for <= year and not set_for < stated_for <= year:
                overridden = set_value != value
                value, confirmed, stated_for = set_value, set_confirmed, set_for
        return Parameter(
            name=self.name,
            label=self.label,
            value=value,
            unit=self.unit,
            clause=self.clause,
            stated_for=stated_for,
            holds_through=min((e - 1 for e in self.values if e > stated_for), default=None),
            confirmed=confirmed,
            carried_forward=stated_for < year,
            overridden=overridden,
        )

    def _read(self, override: Any, year: PlanningYear) -> tuple[T, bool, PlanningYear]:
        try:
            setting = _Setting.model_validate(
                override if isinstance(override, dict) else {"value": override}
            )
            value = self.unit.read(setting.value)
        except ValidationError as error:
            raise RuleError(f"Parameter {self.name}: {explain(error)}") from error
        stated_for = PlanningYear.parse(setting.stated_for) if setting.stated_for else year
        return value, setting.confirmed, stated_for
