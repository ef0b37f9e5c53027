"""Whichever way a list of meters is counted and paged, it has what the user may see."""

import pytest
from django.db.models import F

from metering import queries
from metering.models import Meter


@pytest.fixture
def reader(submitter, organisation, stranger, monkeypatch):
    """They own A and C. B and D are shared with them twice over, as is their own C. E isn't."""
    rival = stranger.memberships.get().organisation
    for number in "EDCBA":
        Meter.objects.create(organisation=organisation if number in "AC" else rival, number=number)
    shared = Meter.objects.filter(number__in=["B", "C", "D"]).annotate(meter=F("pk"))
    monkeypatch.setattr(queries, "_providers", [lambda user: shared] * 2)
    return submitter


@pytest.mark.parametrize("cost", [1, 100], ids=["trying each", "sorting all"])
def test_each_meter_is_listed_and_counted_once(client, reader, monkeypatch, cost):
    monkeypatch.setattr(queries, "COST_OF_TRYING", cost)
    client.force_login(reader)

    page = client.get("/api/v1/meters/", {"page_size": 3}).json()

    assert (page["count"], [each["number"] for each in page["results"]]) == (4, ["A", "B", "C"])
    assert [each.number for each in queries.meters_listed_for(reader)] == ["A", "B", "C", "D"]


def test_a_narrowed_list_is_counted_afresh(reader, django_assert_num_queries):
    meters = queries.meters_listed_for(reader)

    with django_assert_num_queries(0):
        assert queries.with_summaries(meters).order_by("-number").count() == 4
    assert meters.exclude(number="A").count() == meters[:3].count() == 3
