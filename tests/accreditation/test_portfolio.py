import csv

import pytest
from django.urls import reverse

from tests.accreditation.conftest import api, signed_in


@pytest.fixture
def portfolio(market, run_jobs):
    """The aggregator's 0.9 MW accredited, 1.8 in review and 2.7 in a draft; the utility's 0.9."""
    market.accredited()
    market.submitted(data={"scale": 2})
    market.draft(data={"scale": 3})
    market.act("withdraw", market.submitted(), note="Closing")
    market.accredited(market.utility)
    run_jobs()

    def summer(party, **query):
        answer = api(party, "get", "miso/portfolio/", {"planning_year": market.year().pk, **query})
        return {row["group"]: row["mw"]["summer"] for row in answer.json()["rows"]}

    return summer


def test_each_sees_its_own_and_the_operator_all_that_is_submitted(market, portfolio):
    assert portfolio(market.arc) == {"Draft": 2.7, "In review": 1.8, "Accredited": 0.9}
    assert portfolio(market.operator) == {"In review": 1.8, "Accredited": 1.8}
    assert portfolio(market.lse) == {}, "what it reviews isn't its own"
    assert portfolio(market.operator, by="zone") == {"Zone 4": 3.6}
    assert portfolio(market.operator, by="lba", accredited_only=True) == {"AMIL": 1.8}
    assert portfolio(market.operator, by="resource") == {
        "Mill (Northwind Aggregation)": 2.7,
        "Mill (Riverton Electric)": 0.9,
    }
    assert portfolio(market.operator, by="participant") == {
        "Northwind Aggregation": 2.7,
        "Riverton Electric": 0.9,
    }


def test_the_page_has_its_chart_its_stages_and_its_download(market, holding):
    client, query = signed_in(market.utility), {"by": "zone", "year": market.year().pk}

    page = client.get(reverse("portfolio"), query)
    download = (
        client.get(reverse("portfolio"), query | {"download": "csv"}).getvalue().decode("utf-8-sig")
    )

    assert "Seasonal Accredited Capacity for 2026/27" in page.text
    assert {stage: mw["summer"] for stage, mw in page.context["view"].stages().items()} == {
        "Accredited": 0.9,
        "ZRCs held": 0.9,
        "In plans": 0,
        "Offered": 0,
        "Cleared": 0,
    }
    assert list(csv.reader(download.splitlines())) == [
        ["Zone", "Registrations", "Summer", "Fall", "Winter", "Spring"],
        ["Zone 4", "1", "0.9", "0.0", "0.0", "0.0"],
    ]
