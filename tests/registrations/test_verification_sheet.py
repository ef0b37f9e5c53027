"""Verifying by spreadsheet: download it, fill in three columns, and send it back."""

import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from core import exports
from tests.registrations.doors import rows_of

UPLOAD = "miso-review-upload|miso-review-sheet"


@pytest.fixture
def review(market):
    return market.review(market.submitted(accounts=("007", "008", "009")), "lba")


def downloaded(door, market, review):
    extension = door.pick(["xlsx"], [])
    return rows_of(
        door.get(market.lba, "miso-review-sheet", review.revision.registration, review, *extension)
    )


def send_back(door, market, review, rows, *answers):
    """As a workbook through the pages, and as CSV through the API."""
    header, *assets = rows
    filled = [[*row[:-3], *answer] for row, answer in zip(assets, answers, strict=True)]
    file = io.BytesIO()
    door.pick(exports.write_xlsx, exports.write_csv)([header, *filled], file)
    upload = SimpleUploadedFile("verdicts", file.getvalue())
    return door.send(market.lba, UPLOAD, review.revision.registration, review, file=upload)


def test_the_sheet_has_the_eight_items_and_comes_back_with_its_verdicts(market, door, review):
    rows, asset = downloaded(door, market, review), review.revision.assets.first()
    assert rows[1][1:9] == [
        "AMIL", "Prairie Retail", "Prairie Commission", "AMIL.SAMPLE",
        "007", asset.meter_number, 1, asset.address,
    ]  # fmt: skip

    answers = [["yes", "", ""], ["No", "address; Maximum MW", "=2 MW"], ["", "", ""]]
    assert send_back(door, market, review, rows, *answers).accepted

    assert [row[-3:] for row in downloaded(door, market, review)[1:]] == [
        ["Yes", "", ""],
        ["No", "Address, Maximum MW", "=2 MW"],
        ["", "", ""],
    ]


def test_every_error_is_listed_by_row_and_column_and_nothing_is_saved(market, door, review):
    rows = downloaded(door, market, review)
    rows.append([*rows[1][:6], "M0", *rows[1][7:]])
    answers = [["Yes", "", ""], ["No", "", ""], ["Yes", "LSE", ""], ["Maybe", "Colour", ""]]

    reply = send_back(door, market, review, rows, *answers)

    for problem in (
        "Row 3, column “Wrong items”: Name the items",
        "Row 4, column “Correct”: It is marked correct",
        "Row 5, column “Meter number”: No asset has the meter M0",
        "Row 5, column “Correct”: Enter Yes or No",
        "Row 5, column “Wrong items”: “Colour”",
    ):
        assert reply.refused(problem)
    assert not review.miso_checks.exists()
    assert send_back(door, market, review, rows[:2], ["", "", ""]).refused("has no verdicts")
