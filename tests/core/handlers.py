"""Job handlers for the tests. Each writes a row first, which shows whether its work was kept."""

from core import history, jobs
from core.errors import Refused


def succeed(job, *, word="worked"):
    history.record(job, by=None, action="worked", summary=word)


def refuse(job):
    succeed(job)
    raise Refused("The file is wrong.", problems=["Line 3 has no time."])


def crash(job, *, times):
    succeed(job)
    if job.attempts <= times:
        raise RuntimeError("a secret detail")


def kill_the_worker(job):
    succeed(job)
    raise SystemExit


def report_a_quarter(job):
    jobs.report_progress(job, 0.25)
    succeed(job, word=str(jobs.percent_done(job)))
