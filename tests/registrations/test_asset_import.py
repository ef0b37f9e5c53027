"""A draft's assets from a spreadsheet: every row, or none."""

from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection

from core import exports
from registrations.miso.operations import terms
from registrations.models import AssetImport
from registrations.operations import batches, importing
from tests.registrations.doors import body_of, rows_of
from tests.registrations.sheets import HEADER, csv, workbook

START = "asset-import-new|asset-import-list"


@pytest.fixture
def draft(market):
    return market.empty_draft()


@pytest.fixture
def imported(market, draft, run_jobs):
    def run(file, **options):
        started = importing.start(draft, by=market.arc.user, file=file, **options)
        run_jobs()
        return AssetImport.objects.get(pk=started.pk)

    return run


def held(draft):
    return list(draft.draft.assets.values_list("account_number", "meter__number", "reduction_mw"))


def test_a_worker_imports_it_with_its_leading_zeros(market, door, draft, run_jobs):
    door.do(
        market.arc, START, draft, file=csv(f"{HEADER},Colour", "Kiln,000123,007,1 Road,0.5,Red")
    )
    assert held(draft) == []

    run_jobs()

    assert held(draft) == [("000123", "007", Decimal("0.5"))]
    route, started = door.pick("asset-import", "asset-import-detail"), AssetImport.objects.get()
    assert "Colour" in door.read(market.arc, route, draft, started)
    assert (
        door.get(market.rival, route, market.empty_draft(market.rival), started).status_code == 404
    )


def test_every_error_is_listed_by_row_and_column_and_nothing_is_imported(
    market, pages, draft, imported
):
    result = imported(
        csv(
            HEADER,
            "Good,1,M1,1 Road,1",
            "Rounded,1.23E+11,M2,,1",
            "Repeat,3,M1,3 Road,1",
            'Vague,4,M4,4 Road,"1,500"',
            "Negative,5,M5,5 Road,-1",
            "Comma,6,M6,6 Road, Springfield,1",
            "Repeat of a bad row,7,M5,7 Road,1",
        )
    )

    assert [(each["row"], each["column"]) for each in result.errors] == [
        (3, "Account"), (3, "Address"), (4, "Meter"), (5, "Agreed MW"), (6, "Agreed MW"),
        (7, ""), (7, "Agreed MW"), (8, "Meter"),
    ]  # fmt: skip
    assert "has rounded this number to 1.23E+11" in pages.read(
        market.arc, "asset-import", draft, result
    )
    assert held(draft) == []
    assert not market.arc.organisation.meters.exists()


def test_a_workbooks_numbers_keep_their_digits_or_are_refused(draft, imported):
    header = HEADER.split(",")

    imported(workbook(header, ["Kiln", 123456789012345, "007", "1 Road", 0.1 + 0.2]))
    assert held(draft) == [("123456789012345", "007", Decimal("0.3"))]

    # A spreadsheet keeps fifteen digits.
    (error,) = imported(workbook(header, ["Mill", 12345678901234500.0, "8", "2 Road", 1])).errors
    assert "rounded this number" in error["message"]


@pytest.mark.parametrize("file_format", exports.FORMATS)
def test_a_download_of_the_list_imports_as_it_stands(market, pages, draft, imported, file_format):
    imported(
        csv(f"{HEADER},EPNode", '=Café,0012,-7,"1 Road, ""Rear""",0.000001,N.1', "B,2,08,2 Road,,")
    )
    download = body_of(pages.get(market.arc, "assets", draft, download=file_format))

    result = imported(SimpleUploadedFile(f"assets.{file_format}", download), replace=True)

    assert (result.job.state, result.errors, result.ignored_headings) == ("done", [], [])
    assert (result.added, result.changed, result.removed, len(held(draft))) == (0, 0, 0, 2)


def test_the_template_imports_once_it_is_filled_in(market, pages, draft, imported):
    (header,) = rows_of(pages.get(market.arc, "asset-template", "xlsx"))
    blank = SimpleUploadedFile(
        "assets.csv", body_of(pages.get(market.arc, "asset-template", "csv"))
    )

    assert "has a header but no rows" in imported(blank).job.error
    assert (
        imported(workbook(header, ["Kiln", "01", "02", "1 Road", 3, "N.1"])).ignored_headings == []
    )
    assert held(draft) == [("01", "02", 3)]


def test_a_row_updates_the_asset_with_its_meter_and_only_replacing_removes(draft, imported):
    imported(csv(HEADER, "A,1,M1,1 Road,1", "B,2,M2,2 Road,2"))
    key = draft.draft.assets.first().key
    rows = ["Customer,Account,Meter,Address", "A,9,M1,1 Road", "C,3,M3,3 Road"]

    result = imported(csv(*rows))
    assert (result.added, result.changed, result.removed) == (1, 1, 0)
    assert held(draft) == [("9", "M1", 1), ("2", "M2", 2), ("3", "M3", None)]
    assert draft.draft.assets.first().key == key

    assert imported(csv(*rows), replace=True).removed == 1
    assert [meter for _, meter, _ in held(draft)] == ["M1", "M3"]


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"%PDF-1.4\n", "PDF"),
        (b"Customer,Meter,Address\nA,M1,1 Road", "no column for"),
    ],
)
def test_a_file_that_is_no_asset_list_is_named_as_such(imported, content, reason):
    assert reason in imported(SimpleUploadedFile("assets.csv", content)).job.error


def test_it_never_reaches_a_revision_that_was_submitted_meanwhile(market, run_jobs):
    registration = market.draft()
    started = importing.start(registration, by=market.arc.user, file=csv(HEADER, "A,1,M1,1 Road,1"))
    market.act("revise", market.act("submit", registration))

    run_jobs()

    assert "is gone" in AssetImport.objects.get(pk=started.pk).job.error
    assert [each.assets.count() for each in registration.revisions.all()] == [1, 1]


def test_a_long_list_is_summed_up_in_the_checks_and_known_to_the_query_planner(
    market, draft, imported, monkeypatch
):
    monkeypatch.setattr(batches, "BATCH", 5)
    terms.change(draft, by=market.arc.user, seasons=["summer"])

    imported(csv(HEADER, *(f"Site {n},{n},M{n},Road,1" for n in range(1, 13))))

    assert market.failed(draft)["meter_data"].endswith("(0%) and 9 more.")
    with connection.cursor() as cursor:
        cursor.execute("SELECT reltuples FROM pg_class WHERE relname = 'registrations_asset'")
        assert cursor.fetchone() == (12,)
