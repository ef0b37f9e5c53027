from datetime import timedelta

import pytest
from celery import current_app
from django.utils import timezone
from kombu.exceptions import OperationalError

from core import jobs, tasks
from core.models import Job

pytestmark = pytest.mark.django_db

HANDLER = "tests.core.handlers.succeed"


def job_sent(*, minutes_ago, **fields):
    sent_at = timezone.now() - timedelta(minutes=minutes_ago)
    return Job.objects.create(handler=HANDLER, sent_at=sent_at, **fields)


def broker_down(*args, **options):
    raise OperationalError("Connection refused.")


def test_it_sends_again_what_was_lost_or_stalled_and_nothing_else(sent):
    lost, stalled = job_sent(minutes_ago=5), job_sent(minutes_ago=5, state="running")
    job_sent(minutes_ago=0)
    job_sent(minutes_ago=5, state="done", finished_at=timezone.now())
    job_sent(minutes_ago=5, state="failed", finished_at=timezone.now())

    tasks.sweep_jobs()

    assert sent == [lost.pk, stalled.pk]


def test_it_waits_before_sending_a_job_once_more(sent):
    job = job_sent(minutes_ago=5)

    jobs.sweep()
    jobs.sweep()

    assert sent == [job.pk]


def test_waiting_in_a_long_queue_uses_up_no_attempts(sent):
    job = job_sent(minutes_ago=5)

    jobs.sweep()

    assert Job.objects.get(pk=job.pk).attempts == 0


def test_a_job_stays_due_while_the_broker_is_down(sent, monkeypatch):
    job = job_sent(minutes_ago=5)
    with monkeypatch.context() as outage:
        outage.setattr(current_app, "send_task", broker_down)
        jobs.sweep()

    jobs.sweep()

    assert sent == [job.pk]


def test_a_cause_commits_while_the_broker_is_down(monkeypatch, django_capture_on_commit_callbacks):
    monkeypatch.setattr(current_app, "send_task", broker_down)

    with django_capture_on_commit_callbacks(execute=True):
        jobs.enqueue(HANDLER)

    assert Job.objects.get().state == "queued"


def test_a_lost_job_reaches_the_real_worker(site):
    job = job_sent(minutes_ago=5)

    jobs.sweep()
    site.wait_for_jobs()

    assert Job.objects.get(pk=job.pk).state == "done"


def test_the_scheduler_runs_the_sweeper_and_the_scans():
    scheduled = {entry["task"] for entry in current_app.conf.beat_schedule.values()}

    assert {tasks.sweep_jobs.name, tasks.run_scans.name} <= scheduled
