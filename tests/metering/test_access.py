"""Nothing of an organisation's meter data is there for anyone outside it, unless it is shared."""

import pytest
from django.urls import reverse

from metering.models import Meter, Upload, Version
from tests import factories
from tests.metering import files

METER_READS = [
    *(f"/meters/{{meter}}/{tab}" for tab in ("", "gaps/", "estimated/", "suspects/", "versions/")),
    "/meters/{meter}/readings.csv",
    "/api/v1/meters/{meter}/",
    *(
        f"/api/v1/meters/{{meter}}/{part}/"
        for part in (
            "readings",
            "gaps",
            "estimated",
            "suspects",
            "coverage",
            "versions",
            "download",
        )
    ),
]
UPLOAD_READS = [
    "/meters/uploads/{upload}/",
    "/meters/uploads/{upload}/?download=csv",
    "/meters/uploads/{upload}/file/",
    *(
        f"/api/v1/uploads/{{upload}}/{part}"
        for part in ("", "preview/", "meters/", "history/", "file/")
    ),
]
UPLOAD_WRITES = [
    f"{root}/uploads/{{upload}}/{action}/"
    for root in ("/meters", "/api/v1")
    for action in ("answers", "matches", "confirm", "discard")
]
LISTS = ["/meters/", "/meters/uploads/", "/api/v1/meters/", "/api/v1/uploads/"]


@pytest.fixture
def meter(submitter, organisation):
    files.store(submitter, files.plain([1, 2], meter="SECRET-1", name="private.csv"))
    return organisation.meters.get()


@pytest.fixture
def statuses(client, submitter, meter):
    """The distinct statuses that a user gets from some routes."""
    upload = files.send(submitter, files.plain([3, 4], meter="SECRET-1", name="private-2.csv"))

    def of(user, routes, *, method="get"):
        client.force_login(user)
        data = {"preview": upload.preview} if method == "post" else None
        addresses = (route.format(meter=meter.pk, upload=upload.pk) for route in routes)
        return {getattr(client, method)(address, data).status_code for address in addresses}

    return of


def test_a_stranger_finds_nothing(statuses, stranger):
    assert statuses(stranger, METER_READS + UPLOAD_READS) == {404}
    assert statuses(stranger, UPLOAD_WRITES, method="post") == {404}


def test_a_strangers_lists_are_empty(client, meter, stranger):
    client.force_login(stranger)

    for address in LISTS:
        assert "SECRET-1" not in client.get(address).text
        assert "private.csv" not in client.get(address).text


def test_a_visitor_must_sign_in(client, meter):
    assert [client.get(address).status_code for address in LISTS] == [302, 302, 401, 401]


def test_a_read_only_member_sees_everything_and_changes_nothing(statuses, onlooker):
    assert statuses(onlooker, METER_READS + UPLOAD_READS + LISTS) == {200}
    assert statuses(onlooker, [*UPLOAD_WRITES, reverse("upload-new")], method="post") == {403}


def test_a_reviewer_sees_a_shared_meter_but_not_its_files(statuses, client, meter, stranger, share):
    share(meter, stranger)

    assert statuses(stranger, METER_READS) == {200}
    assert statuses(stranger, UPLOAD_READS) == {404}
    assert "private.csv" not in client.get(reverse("meter-versions", args=[meter.pk])).text


def test_sharing_one_meter_shares_no_other(client, meter, submitter, stranger, share):
    files.store(submitter, files.plain([1, 2], meter="SECRET-2"))
    share(meter, stranger)
    client.force_login(stranger)

    assert [each["number"] for each in client.get("/api/v1/meters/").json()["results"]] == [
        "SECRET-1"
    ]


@pytest.mark.parametrize("model", [Meter, Upload, Version])
def test_the_admin_only_reads(client, meter, model):
    client.force_login(factories.user(is_staff=True, is_superuser=True))
    listing = f"/admin/metering/{model._meta.model_name}/"
    row = f"{listing}{model.objects.get().pk}/"

    assert {client.get(address).status_code for address in (listing, f"{row}change/")} == {200}
    for address in (f"{listing}add/", f"{row}change/", f"{row}delete/"):
        assert client.post(address).status_code == 403
