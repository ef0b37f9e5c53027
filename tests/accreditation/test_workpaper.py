"""Workpapers, recalculated by IronCalc, a spreadsheet engine that shares no code with us."""

from datetime import timedelta
from decimal import Decimal

import ironcalc
import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accreditation.miso.uplifts import operations as uplifts
from accreditation.miso.workpaper import hours
from markets.models import ParameterSetting
from metering.operations import store_file
from registrations.miso.operations import terms
from testing.miso.operations import determining, tests
from tests.accreditation.conftest import api, signed_in
from tests.scenario import FIRM_SERVICE, TEST, usual_load
from tests.support.clock import moment
from tests.testing.setups import meters, times


class Book:
    def __init__(self, content, path):
        path.write_bytes(content)
        self.model = ironcalc.load_from_xlsx(str(path))
        self.sheets = [sheet["name"] for sheet in self.model.get_worksheets_properties()]

    def row(self, sheet, label):
        number = self.sheets.index(sheet)
        return next(
            row for row in range(1, 3000) if label in str(self.model.get_cell_value(number, row, 1))
        )

    def change(self, sheet, label, value, *, column=2):
        self.model.set_user_input(
            self.sheets.index(sheet), self.row(sheet, label), column, str(value)
        )

    def result(self, label="Seasonal Accredited Capacity"):
        self.model.evaluate()
        return self.model.get_cell_value(0, self.row("Summary", label), 2)


@pytest.fixture
def workpaper(market, tmp_path):
    def download(registration):
        market.figures(registration)
        figures = market.case(registration).figures
        path = (
            f"registrations/{registration.pk}/miso/workpapers/{figures['capacity', 'summer'].pk}/"
        )
        book = Book(
            api(market.owner(registration), "get", path).getvalue(), tmp_path / "workpaper.xlsx"
        )
        for figure in figures.values():
            assert book.result(figure.label) == pytest.approx(figure.mw, abs=1e-8), figure.label
        return book

    return download


def uneven(at):
    """No two hours alike, so that a formula over the wrong cells gives another figure."""
    return round(usual_load(at) * (1 + (at.day * 7 + at.hour * 13 + at.month) % 17 / 50), 4)


def test_a_firm_service_level_follows_its_readings(market, workpaper):
    book = workpaper(market.draft(**FIRM_SERVICE))
    assert book.result() == pytest.approx(0.8)

    book.change("Peak", "2025-07-29 14:00", 2.1, column=8)  # one of eleven days rises by 1.1 MW
    assert book.result() == pytest.approx(0.9)
    book.change("Test", "2025-08-14 11:00", 0.5)  # 0.3 MW under the required start
    assert book.result() == pytest.approx(0.6)
    book.change("Season", "Share of maximum demand", 0.7)
    assert book.result() == pytest.approx(0.7)
    book.change("Hours", "2025-06-02 03:00", 1.1, column=5)  # the highest hour, under the cutoff
    assert book.result("Required start") == pytest.approx(0.77)


def test_components_tested_apart_with_a_gap_in_the_season(market, workpaper):
    draft = market.draft(test=None, data={"load": uneven}, **FIRM_SERVICE)
    other = market.add_asset(draft, first="2025-06-03", load=lambda at: uneven(at) / 2).meter_number
    own = {
        "asset_starts": {other: moment("2025-08-01 19:00")},
        "asset_ends": {other: moment("2025-08-01 20:00")},
    }
    tests.record(draft, by=market.arc.user, protected_load_mw=Decimal("0.01"), **TEST, **own)

    assert workpaper(draft).result("Test shortfall") > 0


TEMPERATURES = {f"2025-{month:02}-{day:02}": 70 + day for month in (7, 8) for day in range(1, 32)}


@pytest.mark.parametrize(
    ("method", "details"),
    [
        ("meter_before", {"extra_load_mw": Decimal("0.05")}),
        ("calculated", {}),
        ("multiplicative", {}),
        ("weather_sensitive", {"mw_per_degree": Decimal("0.01"), "temperatures": TEMPERATURES}),
        ("direct_load_control", {"enrolled_units": 5}),
        ("custom", {"custom_baseline_mw": Decimal("0.7")}),
    ],
)
def test_a_targeted_reduction_by_each_method(market, workpaper, method, details):
    draft = market.draft(
        method=method, data={"load": uneven}, test=TEST | {"measured_from": "baseline", **details}
    )

    book = workpaper(draft)
    before, end_mw = book.result(), uneven(TEST["end"])
    book.change("Test", "2025-08-14 11:00", end_mw + 0.1, column=3)

    assert book.result() == pytest.approx(before - 0.1 * details.get("enrolled_units", 1))


def test_uplifts_the_cap_the_gross_up_and_a_request(market, workpaper, clock):
    clock.set("2026-02-02")
    draft, by = market.draft(residential=True), market.arc.user
    uplifts.request(
        draft,
        by=by,
        kind="temperature",
        percent=Decimal(5),
        process="Cooling",
        justification="A mild day",
    )
    uplifts.request(
        draft,
        by=by,
        kind="households",
        percent=Decimal(10),
        households_at_test=10,
        households_now=12,
    )
    terms.change(draft, by=by, by_season={"summer": {"requested_mw": Decimal(5)}})
    for name, value in {"gross_up_applied": True, "planning_reserve_margin": 0.1}.items():
        ParameterSetting.objects.create(
            planning_year=market.year(), name=name, value=value, reason="Test"
        )

    book = workpaper(draft)

    assert book.result() == pytest.approx(1 * 1.1), "0.9 MW plus 15% is capped at 1 MW"
    book.change("Capacity", "Households now", 10)
    assert book.result() == pytest.approx(0.9 * 1.05 * 1.1)


def test_a_waiver_has_no_readings(market, workpaper):
    draft = market.draft(market.utility, test=None)
    tests.demonstrate(
        draft, by=market.utility.user, route="retail_waiver", documented_mw=Decimal("0.4")
    )

    book = workpaper(draft)

    assert (book.sheets, book.result()) == (["Summary", "Capacity"], 0.4)


def test_too_many_readings_are_given_as_hourly_totals(market, workpaper, monkeypatch):
    monkeypatch.setattr(hours, "MOST_READINGS", 3000)

    assert workpaper(market.draft(accounts=[None, None], **FIRM_SERVICE)).row(
        "Hours", "too many readings"
    )


def test_a_name_stays_text_and_the_page_serves_it_too(market, tmp_path):
    registration = market.submitted(name="=1+1")
    figure = market.case(registration).figures["capacity", "summer"]
    address = reverse("miso-workpaper", args=[registration.pk, figure.pk])

    book = Book(signed_in(market.lse).get(address).getvalue(), tmp_path / "workpaper.xlsx")

    assert book.row("Summary", "=1+1, 2026/27") == 1
    assert signed_in(market.rerra).get(address).status_code == 404, "a regulator sees no readings"


def upload_every(market, draft, meter, *, minutes, without=()):
    """Summer at a finer resolution. No two readings of an hour are alike."""
    times = (moment("2025-06-01") + timedelta(minutes=n) for n in range(0, 92 * 1440, minutes))
    rows = (
        f"{meter},{at.isoformat()},{uneven(at.replace(minute=0)) + at.minute / 500:.4f}"
        for at in times
        if at not in without
    )
    file = SimpleUploadedFile("fine.csv", "\n".join(["meter,interval_start,mw", *rows]).encode())
    store_file(by=market.owner(draft), organisation=draft.organisation, file=file)


@pytest.mark.parametrize(
    "options",
    [FIRM_SERVICE, {"method": "multiplicative", "test": TEST | {"measured_from": "baseline"}}],
    ids=["firm service", "baseline"],
)
def test_meters_of_mixed_resolution_with_gaps(market, workpaper, options):
    draft = market.draft(accounts=[None] * 3, data={"load": uneven}, **options)
    _, quarterly, fine = meters(draft)
    gaps = [moment("2025-06-10 14:15"), moment("2025-08-12 12:30")]
    upload_every(market, draft, quarterly, minutes=15, without=gaps)
    upload_every(market, draft, fine, minutes=10)

    book = workpaper(draft)

    # Held from 12:00 to 12:15, the 10-minute meter's second reading is 0.02 MW higher.
    end_mw = market.case(draft).figures["tested", "summer"].calculation.result["end_mw"]
    assert end_mw == pytest.approx(3 * uneven(TEST["end"]) + 0.02)
    assert book.result() > 0


def test_no_reading_moves_a_contribution_that_the_lse_stated(market, workpaper, clock):
    """Even when the LSE's figure is the same as the readings'."""
    clock.set("2026-02-02")
    book = workpaper(market.verify(market.submitted(), contribution_mw="1"))
    book.change("Test", "2025-08-14 11:00", 3)
    assert book.result() == pytest.approx(1)

    book.change("Peak", "2025-07-29 14:00", 2.1, column=8)

    assert (book.result("Peak contribution"), book.result()) == pytest.approx((1.1, 1))


@pytest.mark.parametrize("mw", [0.6, 0.5])
def test_no_reading_moves_a_reduction_that_the_operator_determined(market, workpaper, mw):
    registration = market.submitted(test=times("2025-07-01 19:00", "20:00"))  # shows 0.6 MW
    determining.determine(
        registration,
        by=market.operator.user,
        subject="early_test_annual",
        approved=True,
        reason="By revision 31",
        mw=Decimal(str(mw)),
    )
    book = workpaper(registration)

    book.change("Test", "2025-07-01 19:00", 2)

    assert (book.result("Reduction in the test"), book.result()) == pytest.approx((1.6, mw))
