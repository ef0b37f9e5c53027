import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django.urls import reverse

from core import exports
from metering import operations
from metering.blocks import readings
from metering.reading import Direction
from tests.metering import files

EVER = files.period("2000-01-01", "2100-01-01")


@pytest.fixture
def meter(submitter, organisation):
    files.store(submitter, files.varied())
    return organisation.meters.get()


def page(client, name, meter, **query):
    return client.get(reverse(name, args=[meter.pk]), query)


def test_it_shows_the_load_a_heat_map_and_the_coverage(pages, meter):
    shown = page(pages, "meter", meter).text

    assert "Load, Jul 1, 2025 to Jul 2, 2025" in shown
    assert "By day and hour" in shown
    assert "Summer 2025" in shown


def test_the_chart_zooms_through_plain_links(pages, meter):
    second_day = page(pages, "meter", meter).context["chart"].links[1]

    zoomed = pages.get(meter.get_absolute_url() + second_day.address)

    assert files.values(zoomed.context["chart"].load)[:2] == [25, 26]
    assert len(zoomed.context["chart"].load.mw) == 24


def test_energy_sent_to_the_grid_is_shown_apart(pages, meter):
    response = page(pages, "meter", meter, direction="received")

    assert files.values(response.context["chart"].load)[:2] == [0.5, 0.25]


@pytest.mark.parametrize(
    "query",
    [{"first": "soon"}, {"first": "2025-07-02", "last": "2025-07-01"}, {"direction": "sideways"}],
)
def test_a_bad_choice_is_named_and_everything_is_shown(pages, meter, query):
    response = page(pages, "meter", meter, **query)

    assert response.context["form"].errors
    assert response.context["window"].days == 2


def test_gaps_estimates_and_suspect_values_are_listed(pages, meter):
    assert "Jul 1, 2025, 05:00 EST" in page(pages, "meter-gaps", meter).text
    assert "Jul 1, 2025, 10:00 EST" in page(pages, "meter-estimated", meter).text
    assert "-99,999 MW" in page(pages, "meter-suspects", meter).text


def test_versions_name_their_files_and_download(pages, meter):
    assert "varied.csv" in page(pages, "meter-versions", meter).text
    assert b"varied.csv" in page(pages, "meter-versions", meter, download="csv").getvalue()


@pytest.mark.parametrize(
    "name", ["meter", "meter-gaps", "meter-estimated", "meter-suspects", "meter-versions"]
)
def test_a_meter_without_readings_says_so(pages, organisation, name):
    [empty] = operations.meters_for(organisation=organisation, sites={"M1": "Mill"}).values()

    assert 'class="empty"' in page(pages, name, empty).text


@pytest.mark.parametrize("file_format", exports.FORMATS)
def test_a_download_reads_back_the_same(pages, meter, submitter, stranger, file_format):
    files.store(submitter, files.plain([0.123456789012, 2, 3], start="2025-07-03", minutes=15))
    content = pages.get(reverse("meter-download", args=[meter.pk, file_format])).getvalue()

    upload = files.send(stranger, SimpleUploadedFile(f"download.{file_format}", content))

    copy = upload.organisation.meters.get(number=meter.number)
    for way in Direction:
        assert list(readings.of(copy, EVER, direction=way)) == list(
            readings.of(meter, EVER, direction=way)
        )


def test_the_days_shown_can_be_downloaded_alone(pages, meter):
    address = reverse("meter-download", args=[meter.pk, "csv"])

    lines = pages.get(address, {"first": "2025-07-02"}).getvalue().splitlines()

    assert len(lines) == 1 + 24


def test_too_much_for_a_worksheet_is_said(pages, meter, monkeypatch):
    monkeypatch.setattr(exports, "XLSX_MAX_ROWS", 10)

    response = pages.get(reverse("meter-download", args=[meter.pk, "xlsx"]), follow=True)

    assert "more readings than a worksheet holds" in response.text


def test_the_list_finds_the_meters_that_lack_readings(pages, meter, organisation):
    operations.meters_for(organisation=organisation, sites={"Q1": "Quarry"})

    listed = pages.get(reverse("meters"), {"has_readings": "false"}).context["object_list"]

    assert [each.number for each in listed] == ["Q1"]


def test_more_meters_take_no_more_queries(pages, meter, organisation):
    def queries_to_list():
        with CaptureQueriesContext(connection) as queries:
            pages.get(reverse("meters"))
        return len(queries)

    for_one = queries_to_list()
    operations.meters_for(organisation=organisation, sites={f"N{n}": "Site" for n in range(20)})

    assert queries_to_list() == for_one


def test_a_small_load_is_shown_in_kilowatts(pages, submitter, organisation):
    files.store(submitter, files.plain([0.0025, 0.0125]))

    assert "<dd>12.5 kW</dd>" in page(pages, "meter", organisation.meters.get()).text
