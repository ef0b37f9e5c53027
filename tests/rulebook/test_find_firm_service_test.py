import random

import pytest

from metering.reading import read_loads
from rulebook import catalogue
from tests.rulebook import brute_force
from tests.rulebook.brute_force import at
from tests.rulebook.loads import by_meter, est, load
from tests.shared import shared_path


def find(*loads, required, level, notice=2, **more):
    inputs = {"required_start_mw": required, "firm_service_level_mw": level, **more}
    inputs["notification_hours"] = notice
    return catalogue.run("miso.find_firm_service_test", inputs, loads=by_meter(*loads))


def days(*pairs):
    """From August 5, one start and one end on each day, and no other readings."""
    return load("A", "2025-08-05", [mw for pair in pairs for mw in [*pair, *[None] * 22]])


def test_a_pass_beats_a_larger_reduction_that_falls_short():
    result = find(days((90, 11), (40, 10), (35, 10), (45, 9)), required=40, level=10).result

    assert [(test["start_mw"], test["shortfall_mw"]) for test in result["tests"]] == [
        (45, 0),
        (40, 0),
        (90, 1),
        (35, 5),
    ]
    assert (result["passed"], result["end"]) == (True, "2025-08-08T01:00:00-05:00")


def test_when_nothing_passes_it_says_what_a_test_must_show():
    outcome = find(days((35, 13)), required=40, level=10)
    steps = {step["label"]: step["value"] for step in outcome.steps}

    assert (outcome.result["passed"], outcome.result["shortfall_mw"]) == (False, 8)
    assert steps["A test must start at or above"] == "40 MW"
    assert steps["It must end at or below"] == "10 MW"


def test_assets_whose_peaks_do_not_coincide_cannot_add_them():
    a, b = load("A", "2025-08-05", [10, 2, 0]), load("B", "2025-08-05", [1, 10, 0])

    (test,) = find(a, b, required=20, level=0).result["tests"]

    assert (test["start_mw"], test["shortfall_mw"]) == (12, 8)


def test_the_search_period_is_kept_to():
    result = find(days((50, 0), (35, 10)), required=40, level=10, search_from=est("2025-08-06"))

    assert result.result["shortfall_mw"] == 5


@pytest.mark.parametrize("level", [0.002, 0.02])
def test_on_a_steel_plant_each_test_gets_the_same_verdict_when_it_is_verified(level):
    loads = read_loads(shared_path("files/steel-plant-redated.csv"))
    season = {"planning_year": "2026/27", "season": "summer", "firm_service_level_mw": level}

    def verify(start_mw, end_mw):
        inputs = season | {"start_mw": start_mw, "end_mw": end_mw}
        return catalogue.run("miso.firm_service_test", inputs, loads=loads).result

    required = verify(0, 0)["required_start_mw"]
    found = find(*loads.values(), required=required, level=level, search_from=est("2025-07-15"))

    assert len(found.result["tests"]) == 5
    for test in found.result["tests"]:
        verdict = verify(test["start_mw"], test["end_mw"])
        assert (test["passed"], test["shortfall_mw"]) == (
            verdict["passed"],
            verdict["shortfall_mw"],
        )
    assert found.result["passed"] is (level == 0.02)


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_a_brute_force_search(seed):
    rng = random.Random(seed)
    meters, notice = brute_force.random_meters(rng), rng.choice([60, 90, 120, 360])
    required, level = rng.randint(6, 14) * len(meters), rng.randint(0, 5) * len(meters)
    tests = []
    for end, end_mw in brute_force.end_loads(meters):
        shared = [t for t in range(end - notice, end) if all(t in m.readings for m in meters)]
        if shared:
            start_mw, start = max((sum(m.by_minute[t] for m in meters), t) for t in shared)
            shortfall = max(required - start_mw, 0) + max(end_mw - level, 0)
            tests.append((end, start, shortfall, start_mw - end_mw))
    tests.sort(key=lambda test: (test[2], -test[3]))
    expected = brute_force.on_different_days(tests, notice=notice)

    found = find(*(m.load() for m in meters), required=required, level=level, notice=notice / 60)

    assert [
        (each["end"], each["start"], each["shortfall_mw"]) for each in found.result["tests"]
    ] == [(at(end), at(start), shortfall) for end, start, shortfall, _ in expected]
