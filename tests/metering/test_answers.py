"""What a file leaves open is asked once, and remembered."""

import pytest

from core.errors import Conflict
from metering import operations
from metering.models import Block
from metering.reading import Answers, Stamps, Unit
from tests.metering import files
from tests.support.clock import moment

KW_IN_CHICAGO = Answers(unit=Unit.KW, timezone="America/Chicago")


def answer(user, upload, answers=KW_IN_CHICAGO):
    return files.worked(operations.answer(upload, by=user, answers=answers))


@pytest.fixture
def answered(submitter):
    return files.confirm(
        submitter, answer(submitter, files.send(submitter, files.bare([500, 750])))
    )


def test_the_unit_and_the_zone_are_asked_for_and_never_guessed(submitter):
    upload = files.send(submitter, files.bare([500, 750]))

    assert upload.status == "question"
    assert {question["field"] for question in upload.questions} == {"unit", "timezone"}
    assert not Block.objects.exists()


def test_an_answer_is_previewed_before_it_is_stored(submitter):
    upload = answer(submitter, files.send(submitter, files.bare([500, 750])))

    assert (upload.status, upload.questions) == ("preview", [])
    assert upload.file_meters.get().total_kwh == pytest.approx(1250)


def test_the_answers_decide_what_is_stored(answered, organisation):
    assert files.stored(organisation) == [0.5, 0.75]
    assert files.stored_load(organisation).start == moment("2025-07-21T00:00-05:00")


def test_the_next_file_of_that_layout_is_not_asked(answered, submitter, organisation):
    upload = files.send(submitter, files.bare([100, 200], day="2025-08-21", meter="M2"))

    assert (upload.status, upload.remembered_from) == ("stored", answered)
    assert files.stored(organisation, "M2") == [0.1, 0.2]


def test_an_answer_sent_with_the_file_wins_over_a_remembered_one(answered, submitter, organisation):
    files.send(submitter, files.bare([1, 2], meter="M2"), answers=Answers(unit=Unit.MW))

    assert files.stored(organisation, "M2") == [1, 2]


def test_another_organisation_is_asked_afresh(answered, stranger):
    assert files.send(stranger, files.bare([100, 200])).status == "question"


def test_answers_that_were_never_confirmed_are_not_remembered(submitter):
    answer(submitter, files.send(submitter, files.bare([500, 750])))

    assert files.send(submitter, files.bare([100, 200], meter="M2")).status == "question"


def test_files_sent_together_are_answered_together(submitter):
    first, second = (files.send(submitter, files.bare([1, 2], meter=name)) for name in ("A1", "B2"))

    files.confirm(submitter, answer(submitter, first))

    assert files.worked(second).status == "stored"


def test_a_wrong_answer_can_be_corrected_after_storing(answered, submitter, organisation):
    ends = Answers(unit=Unit.MW, timezone="America/Chicago", stamps=Stamps.END)

    correction = answer(submitter, answered, ends)
    assert (correction.status, files.stored(organisation)) == ("preview", [0.5, 0.75])
    files.confirm(submitter, correction)

    assert files.stored(organisation) == [500, 750]
    assert files.stored_load(organisation).start == moment("2025-07-20T23:00-05:00")
    assert files.worked(answered).status == "corrected"


def test_a_correction_stays_under_later_uploads(answered, submitter, organisation):
    files.store(submitter, files.plain([7, 8], start="2025-07-21 01:00"))

    in_mw = Answers(unit=Unit.MW, timezone="America/Chicago")
    files.confirm(submitter, answer(submitter, answered, in_mw))

    assert files.stored(organisation) == [500, 7, 8]


def test_one_correction_at_a_time(answered, submitter):
    answer(submitter, answered)

    with pytest.raises(Conflict, match="under way"):
        answer(submitter, answered)
