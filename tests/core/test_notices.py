import pytest
from django.db import transaction
from django.urls import reverse

from core import jobs, notices
from core.models import Job, Notice
from tests import factories


@pytest.fixture
def ann(db):
    return factories.user("Ann")


@pytest.fixture
def bob(db):
    return factories.user("Bob")


def tell(*people, cause="decision:1", subject="Accredited", link=""):
    notices.notify(people, cause=cause, subject=subject, body="It passed.", link=link)


def test_mail_goes_from_a_job_with_a_full_link(ann, run_jobs, mailoutbox, settings):
    settings.SITE_URL = "https://portal.example.org"
    tell(ann, link="/registrations/1/")
    assert mailoutbox == []

    run_jobs()

    (message,) = mailoutbox
    assert (message.to, message.subject) == ([ann.email], "Accredited")
    assert message.body == "It passed.\n\nhttps://portal.example.org/registrations/1/"


def test_nobody_hears_of_what_was_rolled_back(ann, run_jobs, mailoutbox):
    with transaction.atomic():
        tell(ann)
        transaction.set_rollback(True)
    run_jobs()

    assert (mailoutbox, Notice.objects.count()) == ([], 0)


def test_each_person_hears_of_a_cause_once(ann, bob, run_jobs, mailoutbox):
    tell(ann, ann)
    tell(ann, bob)
    tell(ann, cause="decision:2")
    run_jobs()
    for job in Job.objects.all():
        jobs.run(job.pk)

    assert [message.to for message in mailoutbox] == [[ann.email], [bob.email], [ann.email]]


def test_a_long_subject_of_several_lines_is_sent_as_one(ann, run_jobs, mailoutbox):
    tell(ann, subject="North\nplant " + "x" * 400)
    run_jobs()

    assert mailoutbox[0].subject.startswith("North plant x")
    assert len(mailoutbox[0].subject) == 300


def test_the_page_shows_ones_own_and_marks_only_those_read(ann, bob, client):
    tell(ann, subject="For Ann")
    tell(bob, subject="For Bob")
    client.force_login(ann)

    page = client.get(reverse("notices")).text
    client.post(reverse("notices-read"))

    assert "For Ann" in page
    assert "For Bob" not in page
    assert Notice.objects.get(read_at=None).recipient == bob


def test_the_api_filters_ones_own_by_unread(ann, bob, client):
    tell(ann, bob, subject="Old")
    client.force_login(ann)
    assert client.post("/api/v1/notices/read/").status_code == 204
    tell(ann, cause="decision:2", subject="New")

    def subjects(**query):
        return [each["subject"] for each in client.get("/api/v1/notices/", query).json()["results"]]

    assert (subjects(), subjects(unread="true")) == (["New", "Old"], ["New"])
