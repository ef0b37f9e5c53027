from datetime import date

from django.core import mail
from django.db import transaction
from django.utils import timezone

from core import notices
from core.models import Job
from tests import factories


def test_a_committed_job_goes_through_the_broker_to_the_worker(site):
    person = factories.user()
    site.set_clock("2026-03-02 09:00")

    with transaction.atomic():
        notices.notify([person], cause="greeting", subject="Hello", body="Welcome.", link="/")

    assert [message["Subject"] for message in site.mail(to=person.email)] == ["Hello"]
    assert site.link_mailed_to(person.email) == f"{site.url}/"
    assert mail.outbox == [], "it was sent by the worker, not by this process"
    assert Job.objects.get().state == Job.State.DONE
    assert timezone.localdate(person.notices.get().emailed_at) == date(2026, 3, 2)
