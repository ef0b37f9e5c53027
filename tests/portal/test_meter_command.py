import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from portal.cli import main

NET_METERED = """Meter,Start,Import (kWh),Export (kWh)
007731,2025-07-14T00:00:00-05:00,1.5,0
007731,2025-07-14T00:15:00-05:00,2.5,0.25
007731,2025-07-14T00:45:00-05:00,2,0.5
"""
BARE = "2025-07-14 01:00,4\n2025-07-14 01:30,6\n"
CHICAGO = ("--timezone", "America/Chicago")


@pytest.fixture
def meter(tmp_path):
    def meter(text, *flags):
        path = tmp_path / "plant.csv"
        path.write_text(text)
        return CliRunner().invoke(main, ["meter", str(path), *flags], catch_exceptions=False)

    return meter


def test_the_json_sums_up_each_meter(meter):
    assert json.loads(meter(NET_METERED, "--json").stdout) == {
        "meters": [
            {
                "id": "007731",
                "interval_minutes": 15,
                "readings": 3,
                "missing": 1,
                "first_start": "2025-07-14T00:00:00-05:00",
                "last_end": "2025-07-14T01:00:00-05:00",
                "total_kwh": 6,
                "export_kwh": 0.75,
                "peak_kw": 10,
            }
        ],
        "warnings": [],
    }


def test_flags_answer_what_the_file_leaves_open(meter):
    run = meter(BARE, "--unit", "kw", *CHICAGO, "--stamps", "end", "--json")

    [found] = json.loads(run.stdout)["meters"]
    assert (found["id"], found["total_kwh"]) == ("plant", 5)
    assert found["first_start"] == "2025-07-14T00:30:00-05:00"


def test_a_person_is_told_how_it_was_read_and_what_was_overruled(meter):
    shown = meter(NET_METERED, "--unit", "MW").stdout

    assert "kWh (from the column 'Import (kWh)')" in shown
    assert "6.000" in shown
    assert "Warning: The file gives its unit as kWh" in shown


def test_a_column_can_be_named(meter):
    text = "2025-07-14 01:00,70.5,4\n2025-07-14 02:00,71.5,6\n"

    run = meter(text, "--unit", "kWh", *CHICAGO, "--column", "3=delivered", "--json")

    assert json.loads(run.stdout)["meters"][0]["total_kwh"] == 10


@pytest.mark.parametrize(
    ("text", "flags", "cause"),
    [
        (BARE, CHICAGO, "unit"),
        (BARE, ("--unit", "kW"), "time zone"),
        (BARE, ("--unit", "kW", "--timezone", "Mars"), "'Mars' is not a time zone"),
        (BARE, ("--column", "load"), "as in 2=delivered"),
        ("%PDF-1.7", (), "PDF"),
    ],
)
def test_bad_input_exits_2_with_its_cause(meter, text, flags, cause):
    run = meter(text, *flags, "--json")

    assert (run.exit_code, run.stdout) == (2, "")
    assert cause in run.stderr


@pytest.mark.parametrize("name", ["absent.csv", "."])
def test_what_is_no_file_exits_2(tmp_path, name):
    run = CliRunner().invoke(main, ["meter", str(tmp_path / name)], catch_exceptions=False)

    assert (run.exit_code, "can't be opened" in run.stderr) == (2, True)


def test_it_loads_neither_django_nor_pandas(tmp_path):
    path = tmp_path / "plant.csv"
    path.write_text(NET_METERED)
    script = (
        "import sys; from portal.cli import main; main(sys.argv[1:], standalone_mode=False); "
        "sys.exit(any(name in sys.modules for name in ('django', 'pandas')))"
    )

    assert subprocess.run([sys.executable, "-c", script, "meter", path]).returncode == 0
