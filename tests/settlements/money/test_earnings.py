"""0.7 MW at $424.30 for Summer's 92 days is $27,324.92, and 15% of that is $4,098.74."""

from datetime import date

from django.urls import reverse

from accreditation.miso.models import Price
from core.models import Calculation
from settlements.miso.models import Call, Claim, Disqualification, Event
from tests.accreditation.conftest import api, signed_in
from tests.accreditation.test_workpaper import Book
from tests.scenario import pdf


def terms(market, party, **changes):
    return {
        "organisation": party.organisation.pk,
        "planning_year": market.year().pk,
        "zone": market.area.zone_id,
        "share_percent": "15",
        "regulator": market.rerra.organisation.pk,
    } | changes


def fall_short(market, registration, day, *shortfalls, penalised=True):
    event = Event.objects.create(
        planning_year=market.year(),
        day=day,
        first_hour=15,
        last_hour=14 + len(shortfalls),
        declared_by=market.operator.user,
        data_due_on=day,
    )
    worked = Calculation.objects.first()
    call = Call.objects.create(
        event=event,
        revision=registration.in_force,
        limits=worked,
        penalty=worked if penalised else None,
    )
    for hour, mw in enumerate(shortfalls, start=15):
        call.hours.create(
            hour_ending=hour, available_mw=0.7, self_scheduled_mw=0, required=True, shortfall_mw=mw
        )


def test_earnings_take_evidence_less_non_performance_and_the_workpaper_agrees(
    market, cleared, tmp_path
):
    utility, regulator = signed_in(market.utility), signed_in(market.rerra)
    page = utility.post(reverse("claims"), terms(market, market.utility)).url
    address = f"/api/v1/miso/earnings/{Claim.objects.get().pk}"

    def total():
        return regulator.get(f"{address}/calculation/").json()["result"]["total"]

    assert total() == "0.00"
    assert utility.post(page, {"season": "fall", "file": pdf()}).status_code == 302
    assert total() == "0.00"
    evidence = utility.post(f"{address}/support/", {"season": "summer", "file": pdf(text="Won")})
    assert total() == "4098.74"
    assert "$4,098.74</h1>" in regulator.get(page).text
    assert page in regulator.get(reverse("claims")).text
    for place in (f"{address}/", page):
        assert b"Won" in regulator.get(f"{place}evidence/{evidence.json()['id']}/").getvalue()
        assert signed_in(market.lse).get(place).status_code == 404
    for place in (f"{address}/support/", page):
        assert regulator.post(place, {"season": "fall", "file": pdf()}).status_code == 403

    fall_short(market, cleared, date(2026, 7, 14), 0.1, 0.2)
    fall_short(market, cleared, date(2026, 7, 20), 0.6, penalised=False)
    fall_short(market, cleared, date(2026, 9, 1), 0.6)
    assert total() == "2927.67"  # 0.5 MW

    content = regulator.get(f"{page}workpaper.xlsx").getvalue()
    book = Book(content, tmp_path / "workpaper.xlsx")

    def recalculated():
        book.model.evaluate()
        return book.model.get_cell_value(0, book.row("Earnings", "Earnings opportunity ($)"), 2)

    assert recalculated() == 2927.67
    book.change("Earnings", "The utility's share", 0.3)
    assert recalculated() == 5855.34
    book.change("Earnings", "Summer", 100, column=4)
    assert recalculated() == 1380
    book.change("Earnings", "Summer", 0, column=6)
    assert recalculated() == 0

    Disqualification.objects.create(
        resource=cleared.resource, first_day=date(2025, 8, 1), last_day=date(2027, 5, 31)
    )
    assert total() == "0.00"


def test_a_missing_price_is_named_only_for_a_season_that_cleared(market, cleared):
    claim = api(market.utility, "post", "miso/earnings/", terms(market, market.utility)).json()
    prices, address = (
        Price.objects.filter(planning_year=market.year()),
        f"miso/earnings/{claim['id']}",
    )
    client, page = signed_in(market.utility), reverse("claim", args=[claim["id"]])

    prices.filter(season="fall").delete()
    assert api(market.utility, "get", f"{address}/workpaper/").status_code == 200
    prices.delete()

    message = "There is no auction price for Zone 4 in summer of"
    assert message in api(market.utility, "get", f"{address}/calculation/").text
    assert message in client.get(f"{page}workpaper.xlsx", follow=True).text


def test_only_a_utility_sets_one_up_and_doing_it_again_changes_it(market):
    def set_up(party, **changes):
        return api(party, "post", "miso/earnings/", terms(market, party, **changes))

    assert set_up(market.arc).status_code == 400
    assert set_up(market.utility, share_percent="101").status_code == 400
    assert set_up(market.utility, regulator=market.arc.organisation.pk).status_code == 400
    first = set_up(market.utility).json()
    assert len(api(market.rerra, "get", "miso/earnings/").json()["results"]) == 1

    again = terms(market, market.utility, share_percent="20", regulator="")
    assert signed_in(market.utility).post(reverse("claims"), again).status_code == 302

    assert list(Claim.objects.values_list("pk", "share_percent")) == [(first["id"], 20)]
    assert api(market.rerra, "get", "miso/earnings/").json()["results"] == []
