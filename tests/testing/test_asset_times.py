"""Each asset's own times, by spreadsheet."""

import io

import pytest
from django.core.exceptions import ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from core.errors import Refused
from testing.miso import asset_times
from testing.miso.forms import test as test_forms
from testing.miso.forms.fields import TemperaturesField
from tests.scenario import FIRM_SERVICE, TEST
from tests.support.clock import moment
from tests.testing.doors import browsing
from tests.testing.setups import meters, times


def sheet(*rows):
    return SimpleUploadedFile("times.csv", "\n".join(["Meter,Took part,Start,End", *rows]).encode())


def downloaded(market, registration):
    response = browsing(market.arc.user).get(reverse("miso-test-times", args=[registration.pk]))
    return SimpleUploadedFile("times.xlsx", io.BytesIO(response.getvalue()).read())


def test_a_large_aggregation_gives_its_times_in_a_spreadsheet(market, pages, monkeypatch):
    monkeypatch.setattr(test_forms, "MOST_ASSETS_TYPED", 2)
    registration = market.draft(accounts=[None] * 3)
    _, b, c = meters(registration)
    own = {"asset_starts": {b: moment("2025-08-14 10:00")}, "asset_ends": {}, "left_out": [c]}

    pages.do("test", registration, times_file=sheet(f"{b},yes,2025-08-14 10:00,", f"{c},No,,"))
    assert asset_times.read(downloaded(market, registration)) == own

    pages.do("test", registration, extra_load_mw="0.1")
    assert asset_times.read(downloaded(market, registration)) == own
    assert market.figures(registration)["tested"] == 1.7

    pages.do("test", registration, **times("2025-08-20 19:00", "20:00"), extra_load_mw="")
    assert market.figures(registration)["tested"] == 1.8


def test_a_firm_service_levels_own_sheet_is_taken_back_after_an_asset_is_added(market, pages):
    registration = market.draft(**FIRM_SERVICE)
    market.add_asset(registration)

    pages.do("test", registration, times_file=downloaded(market, registration))

    assert market.figures(registration)["tested"] == 1.8


def test_a_bad_sheet_names_each_row_and_changes_nothing(market, pages):
    registration = market.draft(accounts=[None, None])
    a, b = meters(registration)
    file = sheet(f"{a},perhaps,,", f"{b},,9999-12-31 23:59,", f"{b},,,", f"{b},,,")

    refusal = pages.refusal("test", registration, **TEST, times_file=file)

    for problem in ["Row 2, column “Took part”", "Row 3, column “Start”", "This repeats row 4."]:
        assert problem in refusal
    assert market.figures(registration)["tested"] == 1.8


@pytest.mark.parametrize(
    "text", ["2025-08-14T20:00:00Z", "8/14/2025 15:00", "8/14/25 3:00 PM", "08/14/2025 03:00:00 pm"]
)
def test_a_time_is_read_as_spreadsheets_write_it(text):
    read = asset_times.read(sheet(f"M1,,{text},"))

    assert read["asset_starts"] == {"M1": moment("2025-08-14 15:00")}


@pytest.mark.parametrize("text", ["2025-08-14", "15:00"])
def test_a_day_or_a_time_alone_is_refused(text):
    with pytest.raises(Refused) as refused:
        asset_times.read(sheet(f"M1,,{text},"))

    assert "Enter a date and a time" in refused.value.problems[0]


def test_times_under_another_heading_are_not_passed_over():
    file = SimpleUploadedFile("times.csv", b"Meter,Began\nM1,2025-08-14 15:00")

    with pytest.raises(Refused, match="no column “Start”, but has Began"):
        asset_times.read(file)


def test_a_date_that_could_have_the_day_first_is_refused():
    with pytest.raises(Refused) as refused:
        asset_times.read(sheet("M1,,2025-08-14 15:00,", "M2,,08/08/2025 15:00,02/08/2025 16:00"))

    (problem,) = refused.value.problems
    assert problem.startswith("Row 3, column “End”: “02/08/2025 16:00” could have the month or")


def test_another_date_of_the_sheet_can_show_that_the_month_is_first():
    read = asset_times.read(sheet("M1,,8/2/2025 15:00,", "M2,,,8/14/2025 16:00"))

    assert read["asset_starts"] == {"M1": moment("2025-08-02 15:00")}


def test_pasted_temperatures_are_held_to_the_same():
    field = TemperaturesField()

    with pytest.raises(ValidationError, match="the month or the day first"):
        field.clean("01/08/2025, 90\n02/08/2025, 91")
    assert field.clean("8/2/2025, 90\n8/13/2025, 91") == {"2025-08-02": 90, "2025-08-13": 91}
