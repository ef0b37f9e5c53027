"""A file that covers readings which are stored already."""

import pytest

from core.errors import Conflict
from metering import blocks, operations, queries
from tests.metering import files
from tests.support.clock import moment

DAY = files.period("2025-07-01", "2025-07-02")


@pytest.fixture(autouse=True)
def first(submitter):
    return files.store(submitter, files.plain([1, 2, 3, 4]))


def test_it_waits_and_shows_what_would_change(submitter, organisation, announced):
    upload = files.send(submitter, files.plain([3, 9, 5], start="2025-07-01 02:00"))

    totals = queries.totals_of(upload)
    assert upload.status == "preview"
    assert (totals["added"], totals["changed"], totals["unchanged"]) == (1, 1, 1)
    assert (totals["before_kwh"], totals["after_kwh"]) == (7000, 17000)
    assert upload.changed_readings == [
        {"meter": "M1", "start": moment("2025-07-01 03:00"), "before_mw": 4, "after_mw": 9}
    ]
    assert (files.stored(organisation), announced) == ([1, 2, 3, 4], [])


def test_confirming_makes_a_version_and_tells_what_changed(submitter, organisation, announced):
    files.store(submitter, files.plain([2, 9], start="2025-07-01 01:00"))

    meter = organisation.meters.get()
    assert files.stored(organisation) == [1, 2, 9, 4]
    assert list(meter.versions.values_list("number", "changed")) == [(2, 1), (1, 0)]
    assert announced == [([meter.pk], files.period("2025-07-01 02:00", "2025-07-01 03:00"))]


def test_the_earlier_version_can_still_be_loaded(submitter, organisation):
    pinned = blocks.pin(organisation.meters.all(), DAY)

    files.store(submitter, files.plain([9, 9]))

    assert files.values(blocks.loads(pinned)["M1"]) == [1, 2, 3, 4]


def test_a_file_that_only_adds_needs_no_confirming(submitter, organisation):
    upload = files.send(submitter, files.plain([4, 5], start="2025-07-01 03:00"))

    assert (upload.status, files.stored(organisation)) == ("stored", [1, 2, 3, 4, 5])


def test_a_gap_in_the_new_file_erases_nothing(submitter, organisation):
    files.store(submitter, files.plain([9, 9, None, 9]))

    assert files.stored(organisation) == [9, 9, 3, 9]


def test_finer_readings_replace_coarser_ones(submitter, organisation):
    files.store(submitter, files.plain([7, 8], start="2025-07-01 01:00", minutes=30))

    assert files.stored(organisation) == [1, 1, 7, 8, 3, 3, 4, 4]


def test_discarding_leaves_the_readings_and_lets_the_file_come_again(submitter, organisation):
    operations.discard(files.send(submitter, files.plain([9, 9])), by=submitter)

    assert files.stored(organisation) == [1, 2, 3, 4]
    assert files.send(submitter, files.plain([9, 9])).status == "preview"


def test_a_preview_that_another_upload_overtook_is_shown_again(submitter, organisation):
    waiting = files.send(submitter, files.plain([8, 8]))
    files.store(submitter, files.plain([9, 9]))

    waiting = files.confirm(submitter, waiting)

    assert (waiting.status, waiting.outdated) == ("preview", True)
    assert files.stored(organisation) == [9, 9, 3, 4]
    assert files.confirm(submitter, waiting).status == "stored"


def test_a_preview_that_was_not_seen_cannot_be_confirmed(submitter):
    upload = files.send(submitter, files.plain([9, 9]))

    with pytest.raises(Conflict, match="preview has changed"):
        operations.confirm(upload, by=submitter, preview=upload.preview - 1)


def test_confirming_twice_stores_once(submitter, organisation):
    upload = files.send(submitter, files.plain([9, 9]))
    operations.confirm(upload, by=submitter, preview=upload.preview)

    with pytest.raises(Conflict):
        operations.confirm(upload, by=submitter, preview=upload.preview)


def test_what_is_stored_cannot_be_discarded(submitter, first):
    with pytest.raises(Conflict):
        operations.discard(first, by=submitter)
