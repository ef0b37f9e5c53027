"""Files as utilities gave them out, against totals worked out apart from the reader."""

import json
from datetime import datetime

import pytest
from click.testing import CliRunner

from portal.cli.meter import meter
from tests.shared import shared_path

FILES = shared_path("files")
EXPECTED = json.loads((FILES / "expected.json").read_text())


def run(name, *flags):
    return CliRunner().invoke(meter, [str(FILES / name), "--json", *flags], catch_exceptions=False)


@pytest.mark.parametrize("name", EXPECTED)
def test_a_real_file_gives_its_totals(name):
    expected = dict(EXPECTED[name])
    result = run(name, *expected.pop("flags"))
    assert result.exit_code == 0, result.stderr
    report = json.loads(result.stdout)
    meters = report["meters"]
    found = {
        key: sum(each[key] for each in meters)
        for key in ("readings", "missing", "total_kwh", "export_kwh")
    }
    found |= {"meters": len(meters), "peak_kw": max(each["peak_kw"] for each in meters)}

    if first := expected.pop("first_start", None):
        assert datetime.fromisoformat(meters[0]["first_start"]) == datetime.fromisoformat(first)
    if expected.pop("warns", False):
        assert report["warnings"]
    if subject := expected.pop("asks_without_flags", None):
        refusal = run(name)
        assert (refusal.exit_code, subject in refusal.stderr) == (2, True)
    assert {key: found[key] for key in expected} == pytest.approx(expected, abs=0.01)


def test_the_redated_steel_plant_is_read_whole_and_without_warnings():
    report = json.loads(run("steel-plant-redated.csv").stdout)

    [steel] = report["meters"]
    assert (steel["id"], steel["readings"], steel["missing"]) == ("STEEL-1", 71_520, 0)
    assert report["warnings"] == []


@pytest.mark.parametrize("name", ["miso-rt-lmp-20261101.csv", "pjm-rt-lmp.csv"])
def test_a_price_report_is_not_taken_for_load(name):
    result = run(name, "--unit", "MW")

    assert (result.exit_code, "prices" in result.stderr) == (2, True)
