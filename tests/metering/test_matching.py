"""Which of the organisation's meters a file's meters are."""

import pytest

from core.errors import Refused
from metering import operations
from metering.reading import Answers, Unit
from tests.metering import files

KNOWN = Answers(unit=Unit.MW, timezone="Etc/GMT+5")


@pytest.fixture
def mill(organisation):
    return operations.meters_for(organisation=organisation, sites={"M-007": "Mill"})["M-007"]


def match(user, upload, matches, **options):
    return files.worked(operations.match(upload, by=user, matches=matches, **options))


def outcome(upload):
    return upload.status, list(upload.file_meters.values_list("match", "number"))


def test_the_same_number_needs_no_look(submitter, mill):
    upload = files.send(submitter, files.plain([1, 2], meter="M-007"))

    assert outcome(upload) == ("stored", [("exact", "M-007")])


def test_a_number_written_differently_is_only_suggested(submitter, organisation, mill):
    upload = files.send(submitter, files.plain([1, 2], meter="m7"))

    assert outcome(upload) == ("preview", [("suggested", "M-007")])
    files.confirm(submitter, upload)
    assert files.stored(organisation, "M-007") == [1, 2]


def test_a_new_meter_waits_while_an_asset_lacks_data(submitter, mill):
    upload = files.send(submitter, files.plain([1, 2], meter="X9"))

    assert outcome(upload) == ("preview", [("new", "X9")])


def test_a_file_that_names_no_meter_is_offered_the_one_asset_without_data(submitter, mill):
    upload = files.send(submitter, files.bare([1, 2], meter=None), answers=KNOWN)

    assert outcome(upload) == ("preview", [("suggested", "M-007")])


def test_an_unmatched_meter_stops_the_confirmation(submitter):
    upload = files.send(submitter, files.bare([1, 2], meter=None), answers=KNOWN)

    with pytest.raises(Refused, match="which of your meters"):
        files.confirm(submitter, upload)


def test_a_chosen_match_is_suggested_for_the_next_file(submitter, mill):
    upload = files.send(submitter, files.plain([1, 2], meter="X9"))
    files.confirm(submitter, match(submitter, upload, {"X9": "M-007"}))

    following = files.send(submitter, files.plain([3, 4], meter="X9", start="2025-08-01"))

    assert outcome(following) == ("preview", [("suggested", "M-007")])


def test_a_match_is_still_suggested_after_another_meters_file(submitter, mill):
    upload = files.send(submitter, files.plain([1, 2], meter="X9"))
    files.confirm(submitter, match(submitter, upload, {"X9": "M-007"}))
    files.store(submitter, files.plain([5, 6], meter="Other"))

    following = files.send(submitter, files.plain([3, 4], meter="X9", start="2025-08-01"))

    assert outcome(following) == ("preview", [("suggested", "M-007")])


def test_meters_that_are_not_the_organisations_can_be_skipped(submitter, organisation, mill):
    operations.meters_for(organisation=organisation, sites={"Q1": "Quarry"})
    both = files.file(*files.rows([1, 2], meter="M-007"), *files.rows([3, 4], meter="X9"))

    files.confirm(submitter, match(submitter, files.send(submitter, both), {}, skip_unmatched=True))

    assert files.stored(organisation, "M-007") == [1, 2]
    assert not organisation.meters.filter(number="X9").exists()


def test_two_meters_cannot_go_to_one(submitter, mill):
    both = files.file(*files.rows([1, 2], meter="A1"), *files.rows([3, 4], meter="B2"))

    with pytest.raises(Refused) as refusal:
        match(submitter, files.send(submitter, both), {"A1": "M-007", "B2": "M-007"})

    assert refusal.value.problems == ["2 meters would go to M-007."]


def test_another_organisations_meter_is_never_matched(stranger, mill):
    upload = files.send(stranger, files.plain([1, 2], meter="M-007"))

    assert outcome(upload) == ("stored", [("new", "M-007")])
    assert not mill.blocks.exists()


def test_readings_stored_under_the_wrong_meter_can_be_moved(submitter, organisation, announced):
    files.store(submitter, files.plain([1, 1, 1]))
    mistaken = files.store(submitter, files.plain([8, 9]))

    files.confirm(submitter, match(submitter, mistaken, {"M1": "M2"}))

    assert files.stored(organisation, "M1") == [1, 1, 1]
    assert files.stored(organisation, "M2") == [8, 9]
    assert announced[-1][0] == sorted(organisation.meters.values_list("pk", flat=True))


def test_skipping_every_meter_takes_a_stored_file_back(submitter, organisation):
    mistaken = files.store(submitter, files.plain([8, 9]))

    files.confirm(submitter, match(submitter, mistaken, {"M1": None}))

    assert files.stored(organisation) == []
    assert organisation.meters.get().versions.first().removed == 2
