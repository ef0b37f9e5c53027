"""Running a rule so that the run can be stored, found again, and replayed."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping
from decimal import Decimal
from typing import Any

from pydantic_core import to_jsonable_python

from core.models import Calculation
from rulebook import catalogue
from rulebook.errors import RuleError
from rulebook.load import Load

# For each meter, the ids of its blocks of readings. Blocks never change.
Readings = Mapping[str, list[int]]
ReadingsLoader = Callable[[Readings], Mapping[str, Load]]


def work_out(
    rule: str,
    inputs: Mapping[str, Any],
    *,
    overrides: Mapping[str, Any],
    readings: Readings,
    load: ReadingsLoader,
) -> Calculation:
    """The stored calculation with exactly these inputs, or else a new, unsaved one."""
    given = to_jsonable_python(
        {
            "rule": rule,
            "rule_version": catalogue.get(rule).version,
            # JSON would keep a Decimal as text, which a rule doesn't take for a number.
            "inputs": {
                name: float(each) if isinstance(each, Decimal) else each
                for name, each in inputs.items()
            },
            "overrides": overrides,
            "readings": readings,
        }
    )
    digest = hashlib.sha256(json.dumps(given, sort_keys=True).encode()).hexdigest()
    if stored := Calculation.objects.filter(digest=digest).first():
        return stored
    calculation = Calculation(digest=digest, **given)
    outcome = _run(calculation, load)
    calculation.parameters = outcome.parameters
    calculation.steps = outcome.steps
    calculation.result = outcome.result
    return calculation


def store(calculations: Iterable[Calculation]) -> dict[str, int]:
    """Save the new ones, and give the id of each by its digest."""
    by_digest = {calculation.digest: calculation for calculation in calculations}
    # In one order, so that two workers storing the same calculations can't deadlock.
    new = [by_digest[digest] for digest in sorted(by_digest) if by_digest[digest].pk is None]
    Calculation.objects.bulk_create(new, ignore_conflicts=True)
    return dict(Calculation.objects.filter(digest__in=by_digest).values_list("digest", "pk"))


def replay(calculation: Calculation, *, load: ReadingsLoader) -> list[str]:
    """How a fresh run differs from the stored one. Empty when it doesn't."""
    try:
        result = _run(calculation, load).result
    except RuleError as error:
        return [f"it can no longer be worked out: {error}"]
    return [
        f"{name} was {stored} and is now {result.get(name)}"
        for name, stored in calculation.result.items()
        if result.get(name) != stored
    ]


def _run(calculation: Calculation, load: ReadingsLoader) -> catalogue.Outcome:
    loads = load(calculation.readings) if calculation.readings else None
    return catalogue.run(
        calculation.rule, calculation.inputs, loads=loads, overrides=calculation.overrides
    )
