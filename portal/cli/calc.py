"""`loadledger calc`: work rules from case files, with no server and no database."""

import json
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from rulebook.catalogue import Outcome
    from rulebook.load import Load


class BadCase(click.ClickException):
    exit_code = 2

    def __init__(self, path: Path, cause: object) -> None:
        super().__init__(f"{path}: {cause}")


@click.command()
@click.option("--json", "as_json", is_flag=True, help="Print one line of JSON for each case.")
@click.argument(
    "cases", metavar="CASE.json...", nargs=-1, required=True, type=click.Path(path_type=Path)
)
def calc(cases: tuple[Path, ...], as_json: bool) -> None:
    """Work out each case and show its steps.

    A case is a JSON file such as {"rule": "miso.credit", "input": {"untested_mw": 1}}.
    """
    for path in cases:
        outcome = _work(path)
        click.echo(json.dumps(asdict(outcome)) if as_json else _for_a_person(path, outcome))


def _work(path: Path) -> "Outcome":
    from rulebook import catalogue
    from rulebook.errors import RuleError

    name, inputs = _read_case(path)
    try:
        loads = _read_loads(path, inputs.get("load")) if catalogue.get(name).needs_loads else None
        return catalogue.run(name, inputs, loads=loads)
    except RuleError as error:
        raise BadCase(path, error) from error


def _read_case(path: Path) -> tuple[str, dict[str, Any]]:
    try:
        case = json.loads(path.read_bytes())
    except OSError as error:
        raise BadCase(path, f"{error.strerror}.") from error
    except (ValueError, RecursionError) as error:
        raise BadCase(path, f"This isn't valid JSON: {error}.") from error
    match case:
        case {"rule": str(name), "input": dict(inputs)}:
            return name, inputs
    raise BadCase(path, 'A case is an object with a "rule" name and an "input" object.')


def _read_loads(case: Path, load: object) -> "dict[str, Load]":
    from metering.reading import Unreadable, read_loads

    if not isinstance(load, str):
        raise BadCase(
            case, "load: give the path of a meter file, absolute or relative to the case."
        )
    try:
        return read_loads(case.parent / load)
    except OSError as error:
        raise BadCase(case, f"load: {load}: {error.strerror}.") from error
    except Unreadable as error:
        raise BadCase(case, f"load: {load}: {error}") from error


def _for_a_person(path: Path, outcome: "Outcome") -> str:
    label_width = max(len(step["label"]) for step in outcome.steps)
    value_width = max(len(step["value"]) for step in outcome.steps)
    steps = [
        f"  {step['label']:<{label_width}}  {step['value']:>{value_width}}  {step['source']}"
        for step in outcome.steps
    ]
    return "\n".join([f"{path}: {outcome.title} ({outcome.rule})", *steps, ""])
