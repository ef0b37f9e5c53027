"""What a resource says it can reduce, hour by hour."""

from datetime import date
from decimal import Decimal
from io import BytesIO

from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse
from python_calamine import CalamineWorkbook

from core import exports
from metering.operations import store_file
from testing.miso.announcing.operations import announce
from tests.scenario import meter_file
from tests.settlements.events.summer import csv, hourly
from tests.support.clock import moment
from tests.testing.setups import meters, tasks

# The meter reads 1 MW from 08:00 to 20:00, and 0.4 MW otherwise.
SUPPORTED = [0.4] * 8 + [1] * 12 + [0.4] * 4
CONFIRM = "Confirm the default availability of Mill, 2026/27"


def standing(desk, mill, **which):
    return desk.get(desk.market.arc, f"registrations/{mill.pk}/miso/availability", **which)


def grid(available, scheduled=(0,) * 24):
    figures = {"available_mw": available, "self_scheduled_mw": scheduled}
    return {f"{name}_{n}": mw for name, each in figures.items() for n, mw in enumerate(each, 1)}


def test_a_default_is_flagged_when_missing_above_the_readings_or_stale(mill, market, desk, clock):
    clock.set("2026-05-26 09:00")
    assert tasks(market.arc)[CONFIRM] == "2026-05-31"
    clock.set("2026-07-01 09:00")
    unstated = standing(desk, mill)
    assert (unstated["source"], unstated["available_mw"]) == ("commitment", [0.9] * 24)
    assert unstated["supported_mw"] == SUPPORTED
    missing, above = unstated["flags"]
    assert "No default is stated" in missing
    assert "above what the meter data supports in hours ending 1 to 8 and 21 to 24." in above
    listed = desk.page(market.operator, "availabilities")
    assert missing in listed
    assert f'hx-get="{reverse("availability-doubts", args=[mill.pk])}"' in listed
    assert desk.page(market.operator, "availability-doubts", mill.pk) == f"{missing} {above}\n"
    export = desk.client(market.operator).get(reverse("availabilities"), {"download": "csv"})
    assert above in export.getvalue().decode()
    assert desk.page(market.arc, "availability", mill.pk).count(">Above<") == 12
    assert CONFIRM in tasks(market.arc)

    desk.send(market.arc, "availability", mill.pk, **grid(SUPPORTED))
    clock.set("2026-07-20 09:00")
    assert CONFIRM not in tasks(market.arc)
    clock.set("2026-07-31 23:00")
    stated = standing(desk, mill)
    assert (stated["source"], stated["available_mw"], stated["flags"]) == ("default", SUPPORTED, [])
    assert tasks(market.arc)[CONFIRM] == "2026-07-31"

    clock.set("2026-08-01 00:00")
    assert "The default is stale" in desk.page(market.arc, "availability", mill.pk)
    assert desk.state(mill, 0.4, season="summer")["flags"] == []
    (flag,) = desk.state(mill, 0.5, day="2026-08-03")["flags"]
    assert flag.startswith("2026-08-03 is above what the meter data supports")


def test_support_comes_from_the_seasons_latest_readings_and_never_another_seasons(
    mill, market, desk
):
    def upload(**days):
        file = meter_file(*meters(mill), **days)
        store_file(by=market.arc.user, organisation=mill.organisation, file=file)

    upload(first="2026-01-10", until="2026-01-12", scale=3)
    assert standing(desk, mill)["supported_mw"] == SUPPORTED

    # This summer has only a morning's readings, so the other hours are still last summer's.
    upload(first="2026-06-30", until="2026-06-30 12:00", scale=0.5)
    assert standing(desk, mill)["supported_mw"] == [0.2] * 8 + [0.5] * 4 + SUPPORTED[12:]


def test_a_day_is_stated_in_the_grid_or_a_spreadsheet_and_comes_before_the_default(
    mill, market, desk
):
    desk.state(mill, 0.4, season="summer")
    day = {"day": "2026-07-02"}
    desk.send(market.arc, "availability", mill.pk, query=day, **grid([0.3] * 24, [0.1] * 24))
    assert 'value="0.3"' in desk.page(market.arc, "availability", mill.pk, **day)

    download = desk.client(market.arc).get(reverse("availability-download", args=[mill.pk]))
    rows = CalamineWorkbook.from_filelike(BytesIO(download.getvalue())).get_sheet_by_index(0)
    rows = rows.to_python()
    assert len(rows) == 1 + 7 * 24
    assert rows[25] == [date(2026, 7, 2), 1, 0.3, 0.1]
    rows[26][2] = 0.2
    edited = exports.download(rows, name="week", file_format="xlsx")
    file = SimpleUploadedFile("week.xlsx", edited.getvalue())
    assert "the next seven days" in desk.page(market.arc, "availability-upload", mill.pk)
    desk.send(market.arc, "availability-upload", mill.pk, file=file)
    assert standing(desk, mill, **day)["available_mw"] == [0.3, 0.2] + [0.3] * 22

    def upload(*rows):
        path = reverse("api:availability-sheet", args=[mill.pk])
        return desk.client(market.arc).post(path, {"file": csv("a.csv", "Date,HE,MW", *rows)})

    assert upload("2026-07-02,3,0").status_code == 204
    refused = upload("2026-07-02,4,0", "2026-06-30,1,0", "2026-07-02,25,0")
    assert (refused.status_code, "Give a day from today" in refused.text) == (400, True)
    after = standing(desk, mill, **day)
    assert after["available_mw"][:4] == [0.3, 0.2, 0, 0.3]
    assert after["self_scheduled_mw"] == [0.1] * 24
    assert standing(desk, mill, day="2026-07-09")["source"] == "default"


def test_the_past_and_impossible_figures_are_refused(mill, market, desk):
    assert "from today" in desk.state(mill, 0.4, day="2026-06-30", status=400)
    assert "from today" in desk.state(mill, 0.4, day="2027-06-01", status=400)
    assert "1 to 9 of today have begun" in desk.state(mill, 0.4, day="2026-07-01", status=400)
    assert "each from 0" in desk.state(mill, -1, season="summer", status=400)
    assert "Give a day" in desk.state(mill, 1, status=400)
    # Otherwise a day that was mistyped would be saved as the season's default.
    for day in ("2027-07-01", "soon"):
        figures = grid([0] * 24)
        desk.send(market.arc, "availability", mill.pk, query={"day": day}, status=200, **figures)
    assert "isn't in 2026/27" in desk.page(market.arc, "availability", mill.pk, day="2027-07-01")
    desk.send(market.operator, "availability", mill.pk, status=403, **grid([0] * 24))
    assert not mill.miso_availability.exists()


def test_an_event_freezes_availability_with_an_announced_test_self_scheduled(mill, market, desk):
    desk.state(mill, 0.8, season="summer")
    announce(
        mill,
        by=market.arc.user,
        start=moment("2026-07-14 15:00"),
        end=moment("2026-07-14 16:00"),
        expected_mw=Decimal("0.5"),
        notification_hours=2,
        contact="The control room",
    )
    event = desk.declare("2026-07-14")
    desk.state(mill, 0, season="summer")

    call = desk.call(event)
    assert hourly(call, "available_mw") == [0.8, 0.3]
    assert hourly(call, "self_scheduled_mw") == [0, 0.5]
    assert "at most 0.8 MW" in desk.instruct(event, "0.9", status=400)
