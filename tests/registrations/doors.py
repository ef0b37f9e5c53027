"""The two ways in. Most behaviours are tested through both, with the same words."""

import html
import io
from contextlib import contextmanager
from dataclasses import dataclass

from django.core.files import File
from django.db import transaction
from django.test import Client
from django.urls import reverse
from python_calamine import CalamineWorkbook
from rest_framework.test import APIClient

from registrations.models import Registration


@dataclass(frozen=True)
class Reply:
    accepted: bool
    status: int
    text: str

    def refused(self, reason):
        assert not self.accepted
        return reason in self.text


def text_of(response):
    return html.unescape(response.content.decode())


def body_of(download):
    assert download.status_code == 200
    return b"".join(download.streaming_content)


def rows_of(download):
    return (
        CalamineWorkbook.from_filelike(io.BytesIO(body_of(download)))
        .get_sheet_by_index(0)
        .to_python()
    )


def told(party, subject=""):
    """The notices of a party's administrator with these words in their subject, oldest first."""
    return list(party.user.notices.filter(subject__contains=subject).order_by("pk"))


@contextmanager
def undone():
    """Lets many cases start from one registration, which is slow to build."""
    with transaction.atomic():
        yield
        transaction.set_rollback(True)


class Door:
    """`who` is a user or a party. Records among the arguments stand for their ids."""

    namespace = ""

    def __init__(self):
        self._clients = {}

    def get(self, who, name, /, *args, **query):
        return self.client(who).get(self.url(name, *args), query)

    def read(self, who, name, /, *args, **query):
        response = self.get(who, name, *args, **query)
        assert response.status_code == 200
        return text_of(response)

    def url(self, name, *args):
        return reverse(self.namespace + name, args=[getattr(each, "pk", each) for each in args])

    def client(self, who):
        user = getattr(who, "user", who)
        if user not in self._clients:
            self._clients[user] = self.signed_in(user)
        return self._clients[user]

    def send(self, who, names, *args, **data):
        """`names` is the route's name, or "page|api" where the two differ."""
        response = self.post(who, self.pick(*[*names.split("|"), names][:2]), *args, **data)
        for each in args:
            if isinstance(each, Registration):
                each.refresh_from_db()
        return Reply(self.accepts(response), response.status_code, text_of(response))

    def do(self, who, names, *args, **data):
        reply = self.send(who, names, *args, **data)
        assert reply.accepted, reply.text


class Pages(Door):
    def signed_in(self, user):
        client = Client()
        client.force_login(user)
        return client

    def pick(self, page, api):
        return page

    def accepts(self, response):
        assert not response.get("Location", "").startswith(reverse("sign-in"))
        return response.status_code == 302

    def post(self, who, name, /, *args, **data):
        return self.client(who).post(self.url(name, *args), data)

    patch = delete = post

    def act(self, who, name, registration, *, deficiencies=(), **given):
        given = {"version": registration.version, "deficiencies": "\n".join(deficiencies), **given}
        return self.send(who, "transition", registration, name, **given)

    def mark(self, who, review, meters, **verdict):
        return self.send(
            who, "miso-review", review.revision.registration, review, chosen=meters, **verdict
        )

    def finish(self, who, review, *, contributions=None, **given):
        registration = review.revision.registration
        return self.send(
            who, "miso-review-finish", registration, review, **contributions or {}, **given
        )


class Api(Door):
    namespace = "api:"

    def signed_in(self, user):
        client = APIClient()
        client.force_authenticate(user)
        return client

    def pick(self, page, api):
        return api

    def accepts(self, response):
        return response.status_code < 300

    def post(self, who, name, /, *args, **data):
        has_file = any(isinstance(each, File) for each in data.values())
        encoding = "multipart" if has_file else "json"
        return self.client(who).post(self.url(name, *args), data, format=encoding)

    def patch(self, who, name, /, *args, **data):
        return self.client(who).patch(self.url(name, *args), data)

    def delete(self, who, name, /, *args, **query):
        return self.client(who).delete(self.url(name, *args), query_params=query)

    def results(self, who, name, /, *args, **query):
        return self.get(who, name, *args, **query).json()["results"]

    def act(self, who, name, registration, **given):
        given = {"version": registration.version, **given}
        return self.send(who, f"registration-{name}", registration, **given)

    def mark(self, who, review, meters, **verdict):
        registration = review.revision.registration
        return self.send(
            who, "miso-verdicts", registration, review, meter_numbers=meters, **verdict
        )

    def finish(self, who, review, **given):
        return self.send(who, "miso-review-finish", review.revision.registration, review, **given)
