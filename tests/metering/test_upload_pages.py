import pytest
from django.template import Context, Template
from django.test import Client
from django.urls import reverse

from metering import operations
from metering.models import Upload
from metering.reading import limits
from tests import factories
from tests.metering import files

NEW = "/meters/uploads/new/"


@pytest.fixture
def post(pages, organisation):
    def file_through_the_form(file, **fields):
        return pages.post(NEW, {"organisation": organisation.pk, "file": file, **fields})

    return file_through_the_form


def text(client, upload):
    return client.get(files.worked(upload).get_absolute_url()).text


def test_progress_is_shown_and_then_the_result(pages, post):
    response = post(files.plain([1, 2]), next="/registrations/7/")

    assert "Waiting for a worker" in pages.get(response.url).text
    result = text(pages, Upload.objects.get())
    for shown in (
        "The readings are stored",
        "3,000.00 kWh",
        "Summer 2025",
        "<svg",
        "interval_start",
    ):
        assert shown in result
    assert 'href="/registrations/7/"' in result


@pytest.mark.parametrize(
    "address", ["https://example.org/", "//example.org", "javascript:x", "/\\x.org"]
)
def test_only_a_page_of_this_site_is_led_back_to(post, address):
    post(files.plain([1, 2]), next=address)

    assert Upload.objects.get().origin == ""


def test_several_files_lead_to_the_list(pages, post):
    response = post([files.plain([1, 2]), files.plain([3, 4], meter="M2")])

    assert "2 files are being read" in pages.get(response.url).text


def test_no_file_is_an_error_that_keeps_the_way_back(pages, organisation):
    response = pages.post(NEW, {"organisation": organisation.pk, "next": "/registrations/7/"})

    assert "Choose a file." in response.text
    assert 'value="/registrations/7/"' in response.text


def test_another_organisation_cannot_be_chosen(post):
    response = post(files.plain([1, 2]), organisation=factories.organisation().pk)

    assert (response.status_code, Upload.objects.count()) == (200, 0)


def test_too_large_a_request_is_refused_before_it_is_read(submitter):
    client = Client(enforce_csrf_checks=True)
    client.force_login(submitter)

    # The test client raises an error if anything reads past the few bytes that are really there.
    response = client.post(NEW, {"next": "/"}, CONTENT_LENGTH=str(2 * limits.FILE_BYTES))

    assert response.status_code == 413
    assert "over the limit of 4,000 MB" in response.text


def test_the_form_still_needs_its_csrf_token(submitter, organisation):
    client = Client(enforce_csrf_checks=True)
    client.force_login(submitter)

    response = client.post(NEW, {"organisation": organisation.pk, "file": files.plain([1, 2])})

    assert (response.status_code, Upload.objects.count()) == (403, 0)


def test_another_page_can_embed_the_form(organisation):
    page = Template('{% load meter_data %}{% meter_upload_form owner back_to="/here/" %}')

    form = page.render(Context({"owner": organisation}))

    assert f'action="{NEW}"' in form
    assert f'name="organisation" value="{organisation.pk}"' in form
    assert 'name="next" value="/here/"' in form


def test_a_question_left_blank_is_asked_again(pages, submitter):
    upload = files.send(submitter, files.bare([1, 2]))

    response = pages.post(reverse("upload-answers", args=[upload.pk]), {"unit": "kW"})

    assert "Time zone: Choose one." in response.text
    assert '<option value="kW" selected>' in response.text


def test_a_columns_role_can_be_corrected(pages, submitter):
    upload = files.send(submitter, files.plain([1, 2]))

    roles = {"role_0": "meter", "role_1": "end", "role_2": "delivered"}
    pages.post(reverse("upload-answers", args=[upload.pk]), roles)

    correction = files.worked(upload.corrections.get())
    assert correction.answers["roles"] == {"1": "end"}
    assert "1 removed" in text(pages, correction)


def test_columns_without_headings_are_asked_about(pages, submitter, organisation):
    lines = ["M1,2025-07-14T00:00Z,71.5,1.5", "M1,2025-07-14T01:00Z,70.5,2.5"]
    upload = files.send(submitter, files.file(*lines, header=""))
    address = reverse("upload-answers", args=[upload.pk])
    assert "Columns 3, 4 hold figures" in text(pages, upload)
    assert "state the unit of its readings" in text(pages, upload)

    assert "Mark the column" in pages.post(address, {"unit": "MW"}).text
    pages.post(address, {"unit": "MW", "role_2": "ignored", "role_3": "delivered"})

    files.confirm(submitter, files.worked(upload))
    assert files.stored(organisation) == [1.5, 2.5]


def test_a_file_can_be_said_to_keep_standard_time(pages, submitter, organisation):
    upload = files.send(submitter, files.bare([1, 2]))

    answers = {"unit": "MW", "timezone": "America/New_York", "standard_time": "True"}
    pages.post(reverse("upload-answers", args=[upload.pk]), answers)

    files.confirm(submitter, files.worked(upload))
    assert files.stored_load(organisation).start.isoformat() == "2025-07-21T05:00:00+00:00"


def test_matches_are_chosen_on_a_form(pages, submitter, organisation):
    operations.meters_for(organisation=organisation, sites={"M-007": "Mill"})
    upload = files.send(submitter, files.plain([1, 2], meter="X9"))
    address = reverse("upload-matches", args=[upload.pk])
    chosen = {"preview": upload.preview, f"to_{upload.file_meters.get().pk}": "M-007"}

    assert '<option value="M-007">Mill</option>' in pages.get(address).text
    pages.post(address, chosen)

    assert files.worked(upload).file_meters.get().number == "M-007"
    assert "has been read again" in pages.post(address, chosen).text


def test_a_refused_confirmation_says_why(pages, submitter):
    files.store(submitter, files.plain([1, 2]))
    upload = files.send(submitter, files.plain([3, 4]))

    response = pages.post(reverse("upload-confirm", args=[upload.pk]), {"preview": 0}, follow=True)

    assert "The preview has changed" in response.text


def test_each_ending_has_its_page(pages, submitter):
    first = files.store(submitter, files.plain([1, 2]))
    duplicate = files.send(submitter, files.plain([1, 2]))
    discarded = operations.discard(files.send(submitter, files.plain([3, 4])), by=submitter)
    failed = files.send(submitter, files.file("%PDF-1.4", header="%PDF-1.4"))
    moved = files.worked(operations.match(first, by=submitter, matches={"M1": "M2"}))
    files.confirm(submitter, moved)

    assert "nothing changed" in text(pages, duplicate)
    assert "was discarded" in text(pages, discarded)
    assert "could not be read" in text(pages, failed)
    assert "has since taken its place" in text(pages, first)


def test_the_original_downloads_as_an_attachment(pages, submitter):
    upload = files.send(submitter, files.plain([1, 2], name="page.html"))

    response = pages.get(reverse("upload-file", args=[upload.pk]))

    assert response.getvalue() == files.plain([1, 2]).read()
    assert response["Content-Disposition"] == 'attachment; filename="page.html"'
    assert response["Content-Type"] == "application/octet-stream"


def test_the_list_filters_by_status(pages, submitter):
    files.store(submitter, files.plain([1, 2], name="kept.csv"))
    files.send(submitter, files.plain([3, 4], name="waiting.csv"))

    listed = pages.get(reverse("uploads"), {"status": "preview"}).text

    assert "waiting.csv" in listed
    assert "kept.csv" not in listed
