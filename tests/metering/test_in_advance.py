"""Readings dated after the market's clock."""

import pytest

from metering import blocks
from tests.metering import files

PAST = files.period("2025-07-01 00:00", "2025-07-01 02:00")
FUTURE = files.period("2025-07-01 02:00", "2025-07-01 04:00")


@pytest.fixture
def early(submitter, clock):
    clock.set("2025-07-01 02:30")
    return files.send(submitter, files.plain([1, 2, 3, 4]))


def test_they_are_kept_with_a_warning(early, organisation):
    assert files.stored(organisation) == [1, 2, 3, 4]
    assert "2 readings dated in the future" in early.warnings[-1]


def test_only_those_that_had_not_ended_are_marked(early, organisation):
    assert not blocks.uploaded_in_advance(organisation.meters.all(), PAST)
    assert blocks.uploaded_in_advance(organisation.meters.all(), FUTURE)


def test_time_passing_does_not_make_them_good(early, organisation, clock):
    clock.advance(days=1)

    assert blocks.uploaded_in_advance(organisation.meters.all(), FUTURE)


def test_uploading_them_again_afterwards_does(early, submitter, organisation, clock, announced):
    clock.advance(days=1)

    again = files.send(submitter, files.plain([1, 2, 3, 4]))

    assert (again.status, again.warnings) == ("stored", [])
    assert not blocks.uploaded_in_advance(organisation.meters.all(), FUTURE)
    assert [period for _, period in announced] == [FUTURE]


def test_uploading_them_again_at_once_is_a_duplicate(early, submitter):
    assert files.send(submitter, files.plain([1, 2, 3, 4])).status == "duplicate"
