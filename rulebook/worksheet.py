"""A rule's working: the steps that led to its result, and the parameters that it relied on."""

from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from rulebook.parameters import Parameter

T = TypeVar("T")


@dataclass(frozen=True)
class Step:
    label: str
    value: str
    source: str


@dataclass(frozen=True)
class Worked(Generic[T]):
    result: T
    steps: tuple[Step, ...]
    parameters: tuple[Parameter[Any], ...]

    @property
    def unconfirmed(self) -> bool:
        return any(not parameter.confirmed for parameter in self.parameters)

    @property
    def carried_forward(self) -> bool:
        return any(parameter.carried_forward for parameter in self.parameters)


class Worksheet:
    """Collects a rule's steps. Each cites the rule's own clause unless it names another."""

    def __init__(self, clause: str) -> None:
        self._clause = clause
        self._steps: list[Step] = []
        self._parameters: dict[str, Parameter[Any]] = {}

    def step(self, label: str, value: str, source: str | None = None) -> None:
        self._steps.append(Step(label, value, source or self._clause))

    def parameter(self, parameter: Parameter[T]) -> T:
        """The parameter's value. Its first use is written down as a step."""
        if parameter.name not in self._parameters:
            self._parameters[parameter.name] = parameter
            self.step(parameter.label, parameter.text, parameter.source)
        return parameter.value

    def include(self, worked: Worked[T]) -> T:
        """Another rule's result, whose steps and parameters become part of this working."""
        known = {Step(each.label, each.text, each.source) for each in self._parameters.values()}
        self._steps += [step for step in worked.steps if step not in known]
        self._parameters |= {each.name: each for each in worked.parameters}
        return worked.result

    def result(self, result: T) -> Worked[T]:
        return Worked(result, tuple(self._steps), tuple(self._parameters.values()))
