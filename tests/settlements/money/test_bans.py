import pytest
from django.urls import reverse

from core.errors import Refused
from settlements.models import Ban
from tests.accreditation.conftest import api, signed_in


def test_a_banned_account_can_be_registered_by_nobody_until_the_ban_is_lifted(market):
    registration = market.submitted(accounts=["00-77"])
    address = f"registrations/{registration.pk}/ban/"
    body = {"reason": "Forged readings", "account_numbers": ["00-77"]}
    assert api(market.arc, "post", address, body).status_code == 403
    for wrong in ([], ["00-78"]):
        refused = api(market.operator, "post", address, body | {"account_numbers": wrong})
        assert refused.status_code == 400

    (ban,) = api(market.operator, "post", address, body).json()

    assert "already banned" in api(market.operator, "post", address, body).text
    market.act("withdraw", registration, note="Found out")
    theirs = market.draft(market.rival, accounts=["0077"])
    with pytest.raises(Refused) as refusal:
        market.act("submit", theirs)
    (problem,) = refusal.value.problems
    assert "Account 0077 is banned, and nobody can register it." in problem
    assert "Forged" not in problem
    assert api(market.rival, "get", "bans/").json()["results"] == []
    lifting, reason = f"bans/{ban['id']}/lift/", {"reason": "Overturned"}
    assert api(market.arc, "post", lifting, reason).status_code == 404
    assert api(market.operator, "post", lifting, reason).json()["lifted_at"]
    assert api(market.operator, "post", lifting, reason).status_code == 409
    assert market.act("submit", theirs).submitted


def test_a_banned_participant_is_not_accredited_until_the_ban_is_lifted(market):
    registration, operator = market.verify(market.submitted()), signed_in(market.operator)
    address = reverse("ban-new", args=[registration.pk])
    assert "Finding of fraud" in operator.get(address).text

    listed = operator.post(address, {"reason": "Forged readings", "participant": "on"}, follow=True)

    lifting = reverse("ban-lift", args=[Ban.objects.get().pk])
    assert lifting in listed.text
    with pytest.raises(Refused) as refusal:
        market.act("accredit", registration)
    assert "Northwind Aggregation is banned from the market." in refusal.value.problems[0]
    assert signed_in(market.arc).get(reverse("bans")).status_code == 404
    assert "Northwind Aggregation" in operator.get(lifting).text
    assert operator.get(reverse("ban-lift", args=[0])).status_code == 404
    assert lifting not in operator.post(lifting, {"reason": "Overturned"}, follow=True).text
    assert market.act("accredit", registration).in_force
