import pytest

from core import scans, tasks
from tests.support.clock import moment


@pytest.fixture(autouse=True)
def _only_the_tests_scans(monkeypatch):
    monkeypatch.setattr(scans, "_scans", [])


def test_every_scan_is_given_the_markets_time(clock):
    clock.set("2026-03-02 00:00")
    seen = []
    scans.register(seen.append)
    scans.register(seen.append)

    tasks.run_scans()

    assert seen == [moment("2026-03-02 00:00")] * 2


def test_a_broken_scan_is_reported_and_does_not_stop_the_others(clock):
    seen = []
    scans.register(lambda now: 1 / 0)
    scans.register(seen.append)

    with pytest.raises(ExceptionGroup) as failures:
        scans.run_all()

    assert failures.group_contains(ZeroDivisionError)
    assert len(seen) == 1
