from contextlib import suppress

import psycopg
import pytest
from django.db import connection, transaction

from core import history, jobs
from core.models import Job

pytestmark = pytest.mark.django_db


def enqueue(handler, **arguments):
    return jobs.enqueue(f"tests.core.handlers.{handler}", **arguments)


def run(job):
    jobs.run(job.pk)
    job.refresh_from_db()
    return job


def work_kept(job):
    return [entry.summary for entry in history.of(job)]


@pytest.fixture
def other_worker():
    with psycopg.connect(**connection.get_connection_params(), autocommit=True) as session:
        yield session


def test_a_job_is_sent_only_once_its_cause_commits(sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True):
        job = enqueue("succeed")
        assert sent == []

    assert sent == [job.pk]


def test_a_cause_that_rolls_back_leaves_no_job(sent, django_capture_on_commit_callbacks):
    with django_capture_on_commit_callbacks(execute=True), transaction.atomic():
        enqueue("succeed")
        transaction.set_rollback(True)

    assert (sent, Job.objects.count()) == ([], 0)


def test_a_misspelt_handler_fails_where_it_is_queued():
    with pytest.raises(ImportError):
        enqueue("suceed")


def test_a_job_delivered_twice_counts_once():
    job = enqueue("succeed", word="hello")

    run(run(job))

    assert (job.state, job.attempts, work_kept(job)) == ("done", 1, ["hello"])


def test_a_job_is_left_to_the_worker_that_has_it(other_worker):
    job = enqueue("succeed")
    other_worker.execute("SELECT pg_advisory_lock(%s)", [job.pk])

    assert run(job).attempts == 0

    other_worker.execute("SELECT pg_advisory_unlock(%s)", [job.pk])
    assert run(job).state == "done"


def test_a_refusal_fails_the_job_at_once_and_undoes_its_work():
    job = run(run(enqueue("refuse")))

    assert (job.state, job.attempts, work_kept(job)) == ("failed", 1, [])
    assert job.error == "The file is wrong.\nLine 3 has no time."


def test_a_crash_is_undone_and_tried_again():
    job = run(enqueue("crash", times=1))
    assert (job.state, work_kept(job)) == ("queued", [])

    assert (run(job).state, work_kept(job)) == ("done", ["worked"])


def test_a_crash_leaves_the_job_free_for_another_worker(other_worker):
    job = run(enqueue("crash", times=1))

    assert other_worker.execute("SELECT pg_try_advisory_lock(%s)", [job.pk]).fetchone() == (True,)


def test_a_job_that_always_crashes_fails_after_three_attempts_without_the_details():
    job = enqueue("crash", times=99)

    assert [run(job).state for _ in range(4)] == ["queued", "queued", "failed", "failed"]
    assert (job.attempts, job.error) == (3, jobs.GAVE_UP)


def test_a_job_that_kills_its_worker_also_runs_out_of_attempts():
    job = enqueue("kill_the_worker")
    for _ in range(3):
        with suppress(SystemExit):
            jobs.run(job.pk)

    assert (run(job).state, job.attempts, work_kept(job)) == ("failed", 3, [])


def test_progress_is_seen_while_the_job_runs():
    job = enqueue("report_a_quarter")
    assert jobs.percent_done(job) == 0

    run(job)

    assert (work_kept(job), jobs.percent_done(job)) == (["25"], 100)
