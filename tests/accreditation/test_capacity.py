"""Seasonal Accredited Capacity by each route, on the load that `tests.scenario` describes."""

from decimal import Decimal

import pytest

from registrations.miso.operations import terms
from tests.scenario import FIRM_SERVICE


def test_a_targeted_reduction_earns_what_it_tested(market):
    registration = market.accredited()

    assert market.figures(registration) == {"tested": 0.9, "peak_contribution": 1, "capacity": 0.9}
    assert registration.resource.unique_name == f"AMIL.MILL.{registration.resource_id}"


def test_a_firm_service_level_earns_its_peak_contribution_less_the_level(market):
    figures = market.figures(market.accredited(**FIRM_SERVICE))

    assert (figures["required_start"], figures["shortfall"], figures["capacity"]) == (0.8, 0, 0.8)


def test_a_utilitys_firm_service_level_takes_the_lses_figure(market):
    registration = market.draft(market.utility, **FIRM_SERVICE)
    assert "stated_contribution" in market.failed(registration)

    stated = {"summer": {"contribution_mw": Decimal("0.75")}}
    terms.change(registration, by=market.utility.user, by_season=stated)

    assert market.figures(registration)["capacity"] == 0.55


@pytest.mark.parametrize(("when", "capacity"), [("2026-02-01 23:59:59", 0.9), ("2026-02-02", 0.6)])
def test_a_late_aggregator_is_capped_at_the_lses_figure(market, clock, run_jobs, when, capacity):
    clock.set(when)
    registration = market.verify(market.submitted(), contribution_mw="0.6")
    run_jobs()

    assert market.figures(registration)["capacity"] == capacity


@pytest.mark.parametrize(("requested", "capacity"), [("0.5", 0.5), ("2", 0.9)])
def test_a_request_can_only_lower_it(market, requested, capacity):
    registration = market.draft()
    terms.change(
        registration, by=market.arc.user, by_season={"summer": {"requested_mw": Decimal(requested)}}
    )

    assert market.figures(registration)["capacity"] == capacity
