"""The faults. After each, what it left broken is mended, and what it left unsent is sent."""

from collections.abc import Callable
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path

from django.conf import settings
from django.db import transaction
from django.db.models import QuerySet

from core import jobs
from core.models import Job
from faults import board, promises
from faults.rig import wait_for
from faults.run import Run, count_of
from faults.safeguards import TRIES, Safeguard
from portal.demo import clock
from portal.services.children import Children
from registrations.operations import assessing

Fault = Callable[[Run], None]

SETTLE = "settlements.miso.events.following.settle"
MAIL = "core.tasks.email_notice"
READ_UPLOAD = "metering.tasks.process_upload"
CLOSE_THE_DAY = "settlements.statements.operations.close_the_day"


@dataclass(frozen=True)
class Scenario:
    fault: Fault
    safeguard: Safeguard
    # The one that must be broken without it.
    promise: promises.Promise


ALL: dict[str, Scenario] = {}


def scenario(safeguard: Safeguard, promise: promises.Promise) -> Callable[[Fault], Fault]:
    def register(fault: Fault) -> Fault:
        ALL[fault.__name__] = Scenario(fault, safeguard, promise)
        return fault

    return register


def quiet_day(run: Run) -> None:
    """Nothing goes wrong"""


@scenario(Safeguard.ONE_TRANSACTION, promises.jobs_end_once_or_fail_visibly)
def worker(run: Run) -> None:
    """The worker is killed with a penalty posted and a file stored, but neither committed"""
    board.set_trap(SETTLE)
    board.set_trap(READ_UPLOAD)
    run.traffic.start([run.traffic.prices])
    run.catch(SETTLE)
    run.traffic.start([*run.traffic.uploads, *run.traffic.submissions])
    run.catch(READ_UPLOAD)
    run.rig.kill("worker")


@scenario(Safeguard.IDEMPOTENCY, promises.acknowledged_work_is_there)
def web(run: Run) -> None:
    """The web server is killed with one upload half sent, one uncommitted and one unanswered"""
    half_sent, uncommitted, unanswered = run.traffic.uploads
    points = [f"before commit {uncommitted.name}", f"before answer {unanswered.name}"]
    for point in points:
        board.set_trap(point)
    with half_sent.send_half():
        run.traffic.start([uncommitted, unanswered, *run.traffic.submissions, run.traffic.prices])
        run.catch(*points)
        run.rig.kill("web")


@scenario(Safeguard.SWEEPER, promises.jobs_end_once_or_fail_visibly)
def broker(run: Run) -> None:
    """The broker hangs with jobs in it, dies, and comes back empty"""
    first, second, third = run.traffic.uploads
    with board.workers_paused():
        run.traffic.send([first, run.traffic.submissions[0], run.traffic.prices])
        run.rig.freeze("broker")
        try:
            second.send()
        finally:
            run.rig.kill("broker")
        run.traffic.send([third, run.traffic.submissions[1]])


@scenario(Safeguard.DURABLE_COMMITS, promises.acknowledged_work_is_there)
def database(run: Run) -> None:
    """PostgreSQL is killed in a settlement and an upload, just after another was acknowledged"""
    first, uncommitted, last = run.traffic.uploads
    points = [SETTLE, f"before commit {uncommitted.name}"]
    for point in points:
        board.set_trap(point)
    run.traffic.start([first, uncommitted, *run.traffic.submissions, run.traffic.prices])
    run.catch(*points)
    last.send()
    run.rig.kill("database")
    run.mails_cut_short = 1


@scenario(Safeguard.CLAIM, promises.notices_are_mailed_once)
def twice(run: Run) -> None:
    """A job is delivered again while it runs, and every job again once it is done"""
    board.set_trap(MAIL)
    run.traffic.start(run.traffic.all)
    run.catch(MAIL)
    job = Job.objects.get(pk=board.caught_at(MAIL))
    jobs._send(job.pk)
    waiting = "pg_stat_activity WHERE wait_event_type = 'Lock' AND query ~ 'UPDATE .core_notice'"
    wait_for("the second delivery", lambda: board.times(f"run {job.pk}") or count_of(waiting))
    run.end()
    done = Job.objects.filter(pk__gt=run.last_job_id).values_list("pk", flat=True)
    delivered = {pk: board.times(f"run {pk}") for pk in done}
    for pk in delivered:
        jobs._send(pk)
    wait_for(
        "every repeat", lambda: all(board.times(f"run {pk}") > n for pk, n in delivered.items())
    )


@scenario(Safeguard.ONE_SCAN_A_DAY, promises.days_are_closed_once)
def schedulers(run: Run) -> None:
    """Two schedulers run through midnight, and their scans overlap"""
    with Children() as second:
        second.start(run.rig.program("scheduler"))
        wait_for("the second scheduler", lambda: board.times("scheduler started"))
        run.traffic.send(run.traffic.submissions)
        board.set_trap(CLOSE_THE_DAY)
        clock.set_to(run.market.evening + timedelta(hours=3))
        run.traffic.start([*run.traffic.uploads, run.traffic.prices])
        run.catch(CLOSE_THE_DAY)
        waiting = "pg_stat_activity WHERE wait_event_type = 'Lock' AND query ~ 'core_scanrun'"
        closed = f"core_scanrun WHERE name = '{CLOSE_THE_DAY}' AND day > '{run.market.last_day}'"
        wait_for("the other scan", lambda: count_of(waiting) or count_of(closed))
        scans = board.times("run_all")
        board.release_all()
        wait_for(
            "both scans to end", lambda: board.times("run_all") >= scans + 2 or count_of(closed) > 1
        )


@scenario(Safeguard.PATIENCE, promises.acknowledged_work_is_there)
def file_store(run: Run) -> None:
    """The file store fails under uploads that are acknowledged, for longer than their tries last"""
    *kept, turned_away = run.traffic.uploads
    store = Path(settings.MEDIA_ROOT)
    with board.workers_paused():
        run.traffic.send(kept)
        away = store.rename(store.with_name("away"))
        store.touch()
    try:
        run.traffic.start([*run.traffic.submissions, run.traffic.prices])
        turned_away.send_once()
        _outlast(Job.objects.filter(handler=READ_UPLOAD), tries=TRIES + 1)
    finally:
        store.unlink()
        away.rename(store)


@scenario(Safeguard.PATIENCE, promises.notices_are_mailed_once)
def mail_server(run: Run) -> None:
    """The mail server hangs up, and then says to try later, for longer than a job's tries last"""
    run.rig.mailbox.failure = "hangs up"
    run.traffic.send(run.traffic.all)
    _outlast(Job.objects.filter(handler=MAIL), tries=2)
    run.rig.mailbox.failure = "says later"
    _outlast(Job.objects.filter(handler=MAIL), tries=TRIES + 1)


@scenario(Safeguard.LIMIT_ON_TRIES, promises.jobs_end_once_or_fail_visibly)
def poison(run: Run) -> None:
    """One job always crashes, and another always kills the process that runs it"""
    run.doomed = {
        jobs.enqueue(f"faults.probes.{name}").pk for name in ("crash", "kill_own_process")
    }
    run.traffic.start(run.traffic.all)
    trying = Job.objects.filter(pk__in=run.doomed, finished_at=None, attempts__lte=TRIES)
    wait_for("their tries to be used up", lambda: not trying.exists())


@scenario(Safeguard.FIGURES_IN_THE_REQUEST, promises.submissions_are_on_time)
def deadline(run: Run) -> None:
    """The workers are down from before two last-minute submissions until ten days after"""
    with board.workers_paused():
        run.rig.kill("worker")
    with transaction.atomic():
        for registration in run.registrations():
            assert registration.draft
            assessing.reassess(registration.draft, cause="A last change")
    run.traffic.send(run.traffic.all)
    clock.set_to(run.market.evening + timedelta(days=10))
    run.rig.recover()
    wait_for(
        "the scans to catch up",
        lambda: count_of(f"core_scanrun WHERE day > '{run.market.last_day}'"),
    )
    # The scans after that first one start jobs too, and the run must wait for those.
    scans = board.times("run_all")
    wait_for("the last scan", lambda: board.times("run_all") > scans)


def _outlast(affected: QuerySet[Job], *, tries: int) -> None:
    def is_done() -> bool:
        waiting = affected.filter(finished_at=None).values_list("pk", flat=True)
        return all(board.times(f"outage {pk}") >= tries for pk in waiting)

    wait_for(f"{tries} tries of each job", is_done)
