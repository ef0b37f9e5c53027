import pytest
from drf_spectacular.drainage import GENERATOR_STATS
from drf_spectacular.generators import SchemaGenerator
from rest_framework.test import APIClient

from metering import api as routes
from metering.models import Upload
from metering.reading import limits
from tests import factories
from tests.metering import files

UPLOADS, METERS = "/api/v1/uploads/", "/api/v1/meters/"


@pytest.fixture
def api(submitter):
    client = APIClient()
    client.force_authenticate(submitter)
    return client


@pytest.fixture
def send(api, organisation):
    def file_through_the_api(file, **fields):
        data = {"organisation": organisation.pk, "file": file, **fields}
        return api.post(UPLOADS, data, format="multipart")

    return file_through_the_api


@pytest.fixture
def meter(submitter, organisation):
    files.store(submitter, files.varied())
    return f"{METERS}{organisation.meters.get().pk}/"


def test_a_file_with_its_answers_is_stored_in_one_request(api, send, run_jobs, organisation):
    response = send(files.bare([500, 750]), unit="kW", timezone="UTC")
    assert (response.status_code, response.json()["status"]) == (202, "reading")

    run_jobs()

    upload = api.get(f"{UPLOADS}{response.json()['id']}/").json()
    assert (upload["status"], upload["job"]["percent_done"]) == ("stored", 100)
    assert files.stored(organisation) == [0.5, 0.75]
    assert Upload.objects.get().answers["day_first"] is None


def test_a_file_is_answered_matched_and_confirmed(api, send, run_jobs, organisation):
    upload = f"{UPLOADS}{send(files.bare([500, 750]), unit='kW').json()['id']}/"
    run_jobs()
    assert [each["field"] for each in api.get(upload).json()["questions"]] == ["timezone"]

    api.post(f"{upload}answers/", {"timezone": "America/Chicago"})
    run_jobs()
    api.post(f"{upload}matches/", {"matches": {"M1": "Mill 1"}})
    run_jobs()
    preview = api.get(f"{upload}preview/").json()
    assert preview["totals"]["total_kwh"] == pytest.approx(1250)
    assert api.get(f"{upload}meters/", {"match": "new"}).json()["results"][0]["number"] == "Mill 1"
    assert api.post(f"{upload}confirm/", {"preview": preview["preview"] - 1}).status_code == 409
    api.post(f"{upload}confirm/", {"preview": preview["preview"]})
    run_jobs()

    assert files.stored(organisation, "Mill 1") == [0.5, 0.75]
    assert api.get(f"{upload}history/").json()["results"][0]["action"] == "stored"


@pytest.mark.parametrize("field", ["unit", "timezone", "stamps", "organisation"])
def test_a_bad_field_is_named(send, field):
    wrong = factories.organisation().pk if field == "organisation" else "nonsense"

    response = send(files.plain([1, 2]), **{field: wrong})

    assert (response.status_code, list(response.json())) == (400, [field])


def test_too_large_a_request_is_refused_before_it_is_read(api):
    too_long = str(2 * limits.FILE_BYTES)

    response = api.post(UPLOADS, {"unit": "kW"}, format="multipart", CONTENT_LENGTH=too_long)

    assert "over the limit" in response.json()["detail"]


def test_uploads_filter_by_status(api, submitter):
    files.store(submitter, files.plain([1, 2]))
    waiting = files.send(submitter, files.plain([3, 4]))

    found = api.get(UPLOADS, {"status": "preview"}).json()["results"]

    assert [each["id"] for each in found] == [waiting.pk]
    assert api.post(f"{UPLOADS}{waiting.pk}/discard/").json()["status"] == "discarded"


def test_meters_filter_and_carry_their_totals(api, meter):
    [found] = api.get(METERS, {"number": "M1", "has_readings": "true"}).json()["results"]

    assert (found["readings"], found["estimated"], found["peak_mw"]) == (46, 2, 48)
    assert api.get(METERS, {"has_readings": "false"}).json()["count"] == 0


def test_readings_are_filtered_and_paged(api, meter):
    query = {"start": "2025-07-02T00:00-05:00", "page_size": 10, "page": 2}

    found = api.get(f"{meter}readings/", query).json()

    assert (found["count"], len(found["results"])) == (24, 10)
    assert found["results"][0] == {
        "start": "2025-07-02T10:00:00-05:00",
        "end": "2025-07-02T11:00:00-05:00",
        "mw": 35,
        "estimated": False,
    }


@pytest.mark.parametrize(
    "query", [{"start": "soon"}, {"start": "2025-07-02", "end": "2025-07-01"}, {"direction": "up"}]
)
def test_a_bad_period_is_a_400(api, meter, query):
    assert api.get(f"{meter}readings/", query).status_code == 400


def test_what_the_meters_page_shows_is_all_there(api, meter):
    lists = ("gaps", "estimated", "suspects", "coverage", "versions")

    assert [api.get(f"{meter}{name}/").json()["count"] for name in lists] == [2, 1, 1, 1, 1]
    assert api.get(f"{meter}download/", {"file_format": "xlsx"}).getvalue().startswith(b"PK")


def test_the_schema_has_no_warnings():
    GENERATOR_STATS.reset()

    schema = SchemaGenerator(patterns=routes.urlpatterns).get_schema(public=True)

    assert "/meters/{id}/readings/" in schema["paths"]
    assert not GENERATOR_STATS
