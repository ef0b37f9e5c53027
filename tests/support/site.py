"""The portal as it runs for real: gunicorn and a Celery worker on the test database.

A test that uses `site` commits its data, and the database is emptied after it.
"""

import email
import email.policy
import re
import shutil
from dataclasses import dataclass, replace
from email.message import EmailMessage
from pathlib import Path

import pytest
from django.conf import settings as django_settings
from django.db import connection

from portal.layout import ROOT
from portal.services import postgres, sockets, stack
from portal.services.children import Children
from portal.services.programs import Programs
from tests.support.clock import DEFAULT_TIME, moment
from tests.support.waiting import eventually

MAIL_SEPARATOR = b"-" * 79 + b"\n"


@dataclass(frozen=True)
class Site:
    url: str
    mail_folder: Path
    children: Children

    def set_clock(self, when):
        """Moves the clock of the servers and of this process. It runs on from there."""
        from portal.demo import clock

        clock.set_to(moment(when))

    def wait_for_jobs(self):
        from core.models import Job

        def finished():
            self.children.check()
            return not Job.objects.filter(finished_at=None).exists()

        eventually(finished)

    def mail(self, *, to=None) -> list[EmailMessage]:
        """What this test has sent, oldest first, once the worker is idle."""
        self.wait_for_jobs()
        files = sorted(self.mail_folder.glob("*"), key=lambda file: file.stat().st_mtime_ns)
        texts = [text for file in files for text in file.read_bytes().split(MAIL_SEPARATOR)]
        messages = [email.message_from_bytes(t, policy=email.policy.default) for t in texts if t]
        return [message for message in messages if to in (None, message["To"])]

    def link_mailed_to(self, address):
        """The link in the latest mail to an address."""
        body = self.mail(to=address)[-1].get_content()
        return re.search(re.escape(self.url) + r"\S*", body).group()


@pytest.fixture(scope="session")
def _servers(django_db_setup, services):
    with (
        sockets.reserve_port(host="127.0.0.1", port=0) as listener,
        Children(depending_on=services) as children,
    ):
        url, log = sockets.local_url(listener), django_settings.RUN_DIR / "site.log"
        programs = Programs(environment=_environment(url), folder=ROOT)
        children.start(replace(programs.worker(processes=1), log=log))
        children.start(replace(programs.web(listener, workers=1), log=log))
        children.wait_until(lambda: stack.healthy(url), what="The site")
        yield Site(url, django_settings.DATA_DIR / "mail", children)


@pytest.fixture
def site(_servers, transactional_db, settings, clock):
    settings.CLOCK = "portal.demo.clock.now"
    settings.SITE_URL = _servers.url
    _servers.set_clock(DEFAULT_TIME)
    _servers.mail_folder.mkdir(exist_ok=True)
    log = settings.RUN_DIR / "site.log"
    log.write_text("")
    yield _servers
    try:
        _servers.wait_for_jobs()  # or they would run while the database is being emptied
    finally:
        print(log.read_text(), end="")  # pytest shows it if the test failed
        shutil.rmtree(_servers.mail_folder)


def _environment(url):
    database = connection.settings_dict["NAME"]
    return {
        "DJANGO_SETTINGS_MODULE": "tests.support.site_settings",
        "DATABASE_URL": postgres.url(django_settings.RUN_DIR, database=database),
        "REDIS_URL": django_settings.REDIS_URL,
        "LOADLEDGER_DATA": str(django_settings.DATA_DIR),
        "LOADLEDGER_DEMO": "0",
        "SECRET_KEY": django_settings.SECRET_KEY,
        "SITE_URL": url,
        "EMAIL_URL": "filemail://",
        "DEBUG": "0",
    }
