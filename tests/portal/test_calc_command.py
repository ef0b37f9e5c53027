import json
import subprocess
import sys

import pytest
from click.testing import CliRunner

from portal.cli import main
from tests.shared import shared_path

CREDIT = {"rule": "miso.credit", "input": {"untested_mw": 1}, "origin": "ignored"}
READINGS = "meter,interval_start,mw\nA,2025-08-05T12:00:00-05:00,8\nA,2025-08-05T13:00:00-05:00,2\n"


def reduction(load):
    times = {"starts": {"A": "2025-08-05T12:00:00-05:00"}, "end": "2025-08-05T13:00:00-05:00"}
    return {"rule": "miso.reduction_test", "input": {"load": load, **times}}


def write(path, case):
    path.write_text(case if isinstance(case, str) else json.dumps(case))
    return path


def calc(*arguments):
    return CliRunner().invoke(main, ["calc", *map(str, arguments)], catch_exceptions=False)


def lines(run):
    assert run.exit_code == 0, run.stderr
    return [json.loads(line) for line in run.stdout.splitlines()]


@pytest.mark.parametrize(
    "rule",
    [
        "miso.accreditation",
        "miso.baseline",
        "miso.credit",
        "miso.disqualification",
        "miso.earnings_opportunity",
        "miso.event_penalty",
        "miso.find_test",
        "miso.firm_service_test",
        "miso.peak_contribution",
        "miso.reduction_test",
        "miso.timeline",
        "pro_rata",
    ],
)
def test_every_reference_case_of_a_rule(rule):
    files = {path: json.loads(path.read_text()) for path in shared_path("cases").glob("*.json")}
    cases = {path: case for path, case in files.items() if case["rule"] == rule}
    assert cases

    for (path, case), line in zip(cases.items(), lines(calc("--json", *cases)), strict=True):
        assert line["steps"], path.name
        for key, expected in case["expect"].items():
            wanted = expected if isinstance(expected, dict) else pytest.approx(expected, abs=1e-5)
            assert line["result"][key] == wanted, f"{path.name}: {key}"


def test_json_is_one_line_for_each_case_in_order(tmp_path):
    readings = write(tmp_path / "meter.csv", READINGS)
    cases = [reduction("meter.csv"), CREDIT, reduction(str(readings))]

    relative, credit, absolute = lines(
        calc("--json", *(write(tmp_path / f"{n}.json", case) for n, case in enumerate(cases)))
    )

    assert relative["result"]["reduction_mw"] == absolute["result"]["reduction_mw"] == 6
    assert (credit["rule"], credit["result"]) == ("miso.credit", {"credit": "12000.00"})
    assert set(credit["steps"][0]) == {"label", "value", "source"}


def test_a_person_sees_each_step_with_its_clause(tmp_path):
    run = calc(write(tmp_path / "case.json", CREDIT))

    assert "Credit due $12,000.00 BPM-011 §4.2.7.12" in " ".join(run.stdout.split())


@pytest.mark.parametrize(
    ("case", "cause"),
    [
        (None, "No such file"),
        ("{", "isn't valid JSON"),
        ([], 'a "rule" name'),
        ({"rule": "miso.credit", "input": 3}, 'an "input" object'),
        ({"rule": "miso.luck", "input": {}}, "no rule called"),
        ({"rule": "miso.credit", "input": {"untested_mw": "lots"}}, "untested_mw"),
        (reduction(None), "load: give the path"),
        (reduction("absent.csv"), "absent.csv"),
        (reduction("case.json"), "load: case.json"),
    ],
)
def test_bad_input_exits_2_with_its_cause(tmp_path, case, cause):
    path = tmp_path / "case.json"

    run = calc("--json", path if case is None else write(path, case))

    assert (run.exit_code, run.stdout) == (2, "")
    assert cause in run.stderr


def test_it_never_loads_django(tmp_path):
    write(tmp_path / "meter.csv", READINGS)
    script = (
        "import sys; from portal.cli import main; main(sys.argv[1:], standalone_mode=False); "
        "assert not {'django', 'psycopg', 'celery'} & set(sys.modules)"
    )
    case = write(tmp_path / "case.json", reduction("meter.csv"))

    subprocess.run([sys.executable, "-c", script, "calc", case], check=True, capture_output=True)
