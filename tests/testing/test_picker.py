"""The charts on which a test is picked."""

import html
import re

from django.urls import reverse

from testing.miso import picking
from tests.scenario import TEST
from tests.support.clock import moment
from tests.testing.doors import browsing


class Visitor:
    def __init__(self, market, registration, query=""):
        self.client = browsing(market.arc.user)
        self.path = reverse("miso-test-choose", args=[registration.pk])
        self.page = self.client.get(self.path + query)

    def click(self, *labels):
        for label in labels:
            address = re.search(rf'<a href="([^"]*)">(<title>)?{label}<', self.page.text)[1]
            self.page = self.client.get(self.path + html.unescape(address))

    def times(self):
        return {edge: self.page.context["form"][edge].initial for edge in ("start", "end")}


def test_a_week_a_day_and_two_readings_fill_in_the_form(market):
    visitor = Visitor(market, market.draft(test=None), "?season=summer")

    visitor.click("Show the week from Aug 13, 2025", "Show Aug 14, 2025")
    visitor.click("Start at 11:00", "End at 12:00")

    assert visitor.times() == TEST
    assert "Choose the test for summer" in visitor.page.text


def test_a_test_can_be_picked_across_midnight(market):
    visitor = Visitor(market, market.draft(), "?day=2025-08-14")

    visitor.click("Start at 23:00", "The day after", "End at 01:00")

    assert visitor.times() == {
        "start": moment("2025-08-14 23:00"),
        "end": moment("2025-08-15 01:00"),
    }


def test_it_opens_on_the_present_test(market):
    visitor = Visitor(market, market.draft())

    assert visitor.times() == TEST
    assert "Aug 14, 2025. The test is picked." in visitor.page.text


def test_a_large_aggregation_is_shown_only_a_day_or_a_week_at_a_time(market, monkeypatch):
    monkeypatch.setattr(picking, "MOST_ASSETS_FOR_A_YEAR", 1)
    registration = market.draft(accounts=[None, None], test=None)

    assert "Click a week" not in Visitor(market, registration).page.text
    assert "Start at 11:00" in Visitor(market, registration, "?day=2025-08-14").page.text
