"""Uplifts on a test of 0.9 MW (BPM-011 §4.2.7.7)."""

from decimal import Decimal

import pytest
from django.core.exceptions import ValidationError
from django.urls import reverse

from accreditation.miso.uplifts import operations
from core.errors import Refused
from registrations.miso.operations import terms
from registrations.operations import copying
from testing.miso.operations import determining
from tests.accreditation.conftest import api, signed_in
from tests.scenario import FIRM_SERVICE

TEMPERATURE = {
    "kind": "temperature",
    "process": "Chillers",
    "justification": "95°F, against 103°F at the peak",
}
HOUSEHOLDS = {"kind": "households", "households_at_test": 1000, "households_now": 1100}


@pytest.fixture
def draft(market):
    return market.draft(market.utility, residential=True)


def ask(market, draft, percent, details):
    operations.request(draft, by=market.utility.user, percent=Decimal(percent), **details)


def decide(market, registration, subject, *, approved):
    determining.determine(
        registration,
        by=market.operator.user,
        subject=subject,
        approved=approved,
        reason="We read the evidence",
    )


def test_the_two_add_and_each_is_on_the_tested_mw(market, draft):
    ask(market, draft, 25, TEMPERATURE)
    ask(market, draft, 10, HOUSEHOLDS)

    assert market.figures(draft)["capacity"] == pytest.approx(0.9 + 0.225 + 0.09)


def test_each_needs_its_evidence(market, draft):
    ask(market, draft, 10, TEMPERATURE)

    assert list(market.failed(draft)) == ["document.temperature_evidence"]


@pytest.mark.parametrize(
    ("percent", "details", "said"),
    [
        ("25.01", TEMPERATURE, "The most is 25%, by the manual"),
        ("10.01", HOUSEHOLDS, "The most is 10%, the growth in households"),
        ("26", HOUSEHOLDS | {"households_now": 2000}, "The most is 25%, by the manual"),
        ("5", TEMPERATURE | {"process": ""}, "required"),
    ],
)
def test_a_larger_or_unsupported_request_is_refused(market, draft, percent, details, said):
    with pytest.raises(ValidationError, match=said):
        ask(market, draft, percent, details)

    assert not draft.draft.miso_uplifts.exists()


def test_it_applies_only_where_the_manual_allows(market, draft):
    ask(market, draft, 10, HOUSEHOLDS)
    terms.change(draft, by=market.utility.user, residential=False)
    assert market.figures(draft)["capacity"] == 0.9
    assert "Only a residential programme" in market.failed(draft)["uplift_households"]

    terms.change(draft, by=market.utility.user, **FIRM_SERVICE)
    with pytest.raises(Refused, match="Only a targeted reduction"):
        ask(market, draft, 10, TEMPERATURE)


def test_the_operator_approves_one_and_rejects_the_other(market, draft):
    ask(market, draft, 20, TEMPERATURE)
    ask(market, draft, 10, HOUSEHOLDS)
    market.attach_needed(draft)
    market.act("submit", draft)
    with pytest.raises(Refused) as refusal:
        market.act("accredit", draft)
    assert len(refusal.value.problems) == 2

    decide(market, draft, "uplift_temperature", approved=False)
    decide(market, draft, "uplift_households", approved=True)
    market.act("accredit", draft)

    assert market.figures(draft)["capacity"] == pytest.approx(0.99)
    assert not copying.renew(draft, by=market.utility.user).draft.miso_uplifts.exists()
    assert market.act("amend", draft).draft.miso_uplifts.count() == 2


def test_on_the_page(market, draft):
    client, page = signed_in(market.utility), reverse("miso-uplift", args=[draft.pk, "temperature"])

    refused = client.post(page, {**TEMPERATURE, "percent": "30", "version": draft.version})
    saved = client.post(
        page, {**TEMPERATURE, "percent": "10", "version": draft.version}, follow=True
    )

    assert "The most is 25%" in refused.text
    assert "Chillers" in refused.text, "it keeps what was typed"
    assert "Uplift (%): 10" in saved.text
    client.post(reverse("miso-uplift-remove", args=[draft.pk, "temperature"]))
    assert market.figures(draft)["capacity"] == 0.9


def test_through_the_api(market, draft):
    path = f"registrations/{draft.pk}/miso/uplifts/"

    made = api(market.utility, "post", path, {**HOUSEHOLDS, "percent": 5})

    assert made.status_code == 201
    assert market.figures(draft)["capacity"] == pytest.approx(0.945)
    assert api(market.utility, "delete", f"{path}{made.json()['id']}/").status_code == 204
    assert market.figures(draft)["capacity"] == 0.9
