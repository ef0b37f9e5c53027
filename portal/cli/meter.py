"""`loadledger meter`: read a meter file and sum it up, with no server and no database."""

import json
import re
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from metering.reading import MeterFile

UNITS = ("Wh", "kWh", "MWh", "W", "kW", "MW")
FLAGS = {
    "unit": f"--unit {'|'.join(UNITS)}",
    "timezone": "--timezone and a name such as America/Chicago",
    "day_first": "--month-first or --day-first",
    "decimal_comma": "--decimal-point or --decimal-comma",
    "roles": "--column, as in --column 2=delivered",
}
HEADINGS = {
    "id": "Meter",
    "first_start": "From",
    "last_end": "To",
    "interval_minutes": "Minutes",
    "readings": "Readings",
    "missing": "Missing",
    "total_kwh": "Total kWh",
    "export_kwh": "Export kWh",
    "peak_kw": "Peak kW",
}


class BadFile(click.ClickException):
    exit_code = 2


@click.command()
@click.argument("file", type=click.Path(path_type=Path))
@click.option(
    "--unit",
    type=click.Choice(UNITS, case_sensitive=False),
    metavar="|".join(UNITS),
    help="The readings' unit.",
)
@click.option("--timezone", metavar="ZONE", help="An IANA name, such as America/Chicago.")
@click.option(
    "--stamps",
    type=click.Choice(["start", "end"], case_sensitive=False),
    help="The edge that times mark.",
)
@click.option("--day-first/--month-first", default=None, help="How to read 03/04/2025.")
@click.option("--decimal-comma/--decimal-point", default=None, help="How to read 1,234.")
@click.option(
    "--standard-time/--clock-changes", default=None, help="Whether times ignore daylight saving."
)
@click.option(
    "--column",
    "columns",
    multiple=True,
    metavar="N=ROLE",
    help="What column N holds, as in 2=delivered.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON.")
def meter(file: Path, columns: tuple[str, ...], as_json: bool, **answers: Any) -> None:
    """Read a meter file as the utility gave it, and sum up each meter.

    The options answer what the file leaves open. What the file itself states wins.
    """
    from metering.reading import Answers, Question, Unreadable, read_meter_file

    try:
        read = read_meter_file(
            file, answers=Answers.from_json(answers | {"roles": _roles(columns)})
        )
    except Question as question:
        asked = [
            f"{each.prompt} Answer with {FLAGS[each.field]}." for each in question.open_answers
        ]
        raise BadFile("\n".join(asked)) from question
    except Unreadable as error:
        raise BadFile(str(error)) from error
    meters = [_summary(read, name) for name in read.meters]
    report = {"meters": meters, "warnings": read.warnings}
    click.echo(json.dumps(report) if as_json else _for_a_person(read, meters))


def _roles(columns: tuple[str, ...]) -> dict[int, str]:
    from metering.reading import Role

    roles = {}
    for text in columns:
        match = re.fullmatch(rf"([1-9]\d{{0,4}})=({'|'.join(Role)})", text.lower())
        if not match:
            hint = f"Give a column's number and one of {', '.join(Role)}, as in 2=delivered."
            raise click.BadParameter(hint, param_hint="--column")
        roles[int(match[1]) - 1] = match[2]
    return roles


def _summary(read: "MeterFile", name: str) -> dict[str, Any]:
    from metering.reading import Direction

    delivered, received = read.channel(name), read.channel(name, Direction.RECEIVED)
    timed = delivered or received
    assert timed
    return {
        "id": name,
        "interval_minutes": timed.interval_minutes,
        "readings": delivered.readings if delivered else 0,
        "missing": delivered.missing if delivered else 0,
        "first_start": timed.first_start.isoformat(),
        "last_end": timed.last_end.isoformat(),
        "total_kwh": round(delivered.total_kwh, 6) if delivered else 0,
        "export_kwh": round(received.total_kwh, 6) if received else 0,
        "peak_kw": round(delivered.peak_kw, 6) if delivered else 0,
    }


def _for_a_person(read: "MeterFile", meters: list[dict[str, Any]]) -> str:
    understood = read.understanding
    settings = {
        "Unit": understood.unit,
        "Time zone": understood.timezone,
        "Times mark": understood.stamps,
    }
    rows = [
        list(HEADINGS.values()),
        *([_cell(key, each[key]) for key in HEADINGS] for each in meters),
    ]
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(
        [
            f"{'Format':<12}{understood.format}",
            *(f"{label:<12}{each.value} ({each.evidence})" for label, each in settings.items()),
            "",
            *(
                "  ".join(
                    cell.ljust(width) if index < 3 else cell.rjust(width)
                    for index, (cell, width) in enumerate(zip(row, widths, strict=True))
                )
                for row in rows
            ),
            *(f"\nWarning: {warning}" for warning in read.warnings),
        ]
    )


def _cell(key: str, value: str | float) -> str:
    if isinstance(value, str):
        return "".join(filter(str.isprintable, value))
    return f"{value:,.3f}" if key.endswith(("kwh", "kw")) else f"{value:,}"
