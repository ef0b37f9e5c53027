"""A file that leaves nothing open is stored without anybody's help."""

import hashlib

import pytest
from django.core.exceptions import PermissionDenied

from core import history, jobs
from core.errors import Refused
from core.models import Job
from metering import operations
from metering.models import Block, Meter, Upload, Version
from metering.operations import storing
from metering.reading import limits
from tests.metering import files


def test_a_clean_file_is_stored_straight_away(submitter, organisation, announced):
    upload = files.send(submitter, files.plain([1, 2, None, 4]))

    assert upload.status == "stored"
    assert files.stored(organisation) == [1, 2, None, 4]
    meter = organisation.meters.get()
    assert announced == [([meter.pk], files.period("2025-07-01 00:00", "2025-07-01 04:00"))]
    assert history.of(upload).first().summary == "Stored it for 1 meter: 3 readings added."


def test_nothing_is_stored_until_the_worker_has_read_it(submitter, organisation):
    upload = operations.upload(by=submitter, organisation=organisation, file=files.plain([1, 2]))

    assert (upload.status, upload.job.state) == ("reading", "queued")
    assert not Block.objects.exists()


def test_the_original_and_its_hash_are_kept(submitter):
    content = files.plain([1, 2]).read()

    upload = files.send(submitter, files.plain([1, 2], name="account 1234.csv"))

    with upload.file.open("rb") as kept:
        assert kept.read() == content
    assert upload.sha256 == hashlib.sha256(content).hexdigest()
    assert "1234.csv" not in upload.file.name


def test_each_meter_of_a_file_gets_its_own_readings(submitter, organisation):
    both = files.file(*files.rows([1, 2], meter="007"), *files.rows([3, 4], meter="008"))

    files.send(submitter, both)

    assert files.stored(organisation, "007") == [1, 2]
    assert files.stored(organisation, "008") == [3, 4]


def test_the_same_file_twice_changes_nothing(submitter, announced):
    first = files.send(submitter, files.plain([1, 2]))

    again = files.send(submitter, files.plain([1, 2], name="copy.csv"))

    assert (again.status, again.same_as, again.job) == ("duplicate", first, None)
    assert (Block.objects.count(), Version.objects.count(), len(announced)) == (1, 1, 1)


def test_the_same_readings_in_another_file_make_no_version(submitter, announced):
    files.send(submitter, files.plain([1, 2, 3]))

    again = files.send(submitter, files.plain([1, 2]))

    assert again.status == "stored"
    assert (Version.objects.count(), len(announced)) == (1, 1)


def test_another_organisation_may_upload_the_same_file(submitter, stranger):
    files.send(submitter, files.plain([1, 2]))

    assert files.send(stranger, files.plain([1, 2])).status == "stored"
    assert Meter.objects.filter(number="M1").count() == 2


def test_a_job_run_twice_counts_once(submitter, organisation, announced):
    upload = files.send(submitter, files.plain([1, 2]))

    jobs.run(upload.job_id)
    Job.objects.filter(pk=upload.job_id).update(finished_at=None)
    jobs.run(upload.job_id)

    assert (Block.objects.count(), Version.objects.count(), len(announced)) == (1, 1, 1)
    assert upload.file_meters.count() == 1


def test_a_crash_halfway_leaves_nothing_and_is_tried_again(submitter, organisation, monkeypatch):
    upload = operations.upload(by=submitter, organisation=organisation, file=files.plain([1, 2]))
    with monkeypatch.context() as patch:
        patch.setattr(storing.history, "record", lambda *args, **kwargs: 1 / 0)
        jobs.run(upload.job_id)
    assert not Meter.objects.exists()

    assert files.worked(upload).status == "stored"
    assert Version.objects.count() == 1


def test_a_job_that_is_given_up_on_shows_as_failed(submitter, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(storing, "store", lambda *args, **kwargs: 1 / 0)
        upload = files.send(submitter, files.plain([1, 2]))

    assert (upload.status, upload.problem) == ("failed", jobs.GAVE_UP)
    assert files.send(submitter, files.plain([1, 2])).status == "stored"


def test_a_bad_file_names_its_line_and_stores_nothing(submitter, announced):
    lines = files.rows(range(1, 30))
    lines[20] = "M1,2025-07-41T20:00:00-05:00,21"

    upload = files.send(submitter, files.file(*lines))

    assert upload.status == "failed"
    assert "line 22" in upload.problem.lower()
    assert "2025-07-41" in upload.problem
    assert (Meter.objects.count(), Block.objects.count(), announced) == (0, 0, [])


def test_a_file_over_the_limit_is_refused(submitter, monkeypatch):
    monkeypatch.setattr(limits, "FILE_BYTES", 10)

    with pytest.raises(Refused, match="over the limit"):
        files.send(submitter, files.plain([1, 2]))
    assert not Upload.objects.exists()


@pytest.mark.parametrize("who", ["onlooker", "stranger"])
def test_only_a_submitter_may_upload(organisation, request, who):
    user = request.getfixturevalue(who)

    with pytest.raises(PermissionDenied):
        operations.upload(by=user, organisation=organisation, file=files.plain([1, 2]))
