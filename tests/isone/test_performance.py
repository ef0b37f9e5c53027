from datetime import date
from decimal import Decimal

import pytest
from django.core.management import call_command
from django.urls import reverse

from core import scans
from core.errors import Refused
from markets.isone.models import ForecastHour
from registrations import deadlines
from registrations.isone import operations as terms
from settlements.isone.hours import forecasts, operations
from settlements.isone.models import Event
from tests.isone.rules.given import at
from tests.isone.scenario import CURTAILMENT, GENERATOR, REAL_TIME, series, sheet

SINCE_JUNE = {"installed_on": date(2026, 6, 1)}


@pytest.fixture
def months(isone, run_jobs):
    """Each of the supplier's months by its name, once the workers are done."""

    def current():
        scans.run_all()
        run_jobs()
        rows = isone.supplier.api("get", "isone/performance/").json()["results"]
        return {each["month"][:7]: each | each["figures"] for each in rows}

    return current


def in_service(isone, clock, measure, **terms):
    clock.set("2026-06-02 09:00")
    return isone.existing(measures=[{"meter_number": "A", **SINCE_JUNE, **measure}], **terms)


def test_an_on_peak_resource_from_its_readings_to_its_variance_and_its_next_notice(
    isone, clock, months
):
    resource = in_service(isone, clock, GENERATOR)
    isone.notice(resource, 2026)
    isone.clear(resource, "1", year=2026)
    clock.set("2026-10-01 09:00")
    output = {6: 0.5, 7: 1, 8: 1.5}
    isone.upload("A", "2026-06-01", "2026-08-20", lambda t: output[t.month] * (13 <= t.hour < 17))

    first = months()
    isone.upload("A", "2026-08-20", "2026-09-01", lambda t: 1.5 * (13 <= t.hour < 17))
    then = months()

    june, august, september = then["2026-06"], first["2026-08"], then["2026-09"]
    assert (june["hours"], june["reduction_mw"], june["output_mw"]) == (88, None, 0.5)
    assert (june["capacity_value_mw"], june["variance_mw"]) == (0.54, -0.46)
    assert (august["state"], august["capacity_value_mw"]) == ("Not measured", None)
    assert (
        "Meter A has no reading at 13:00, in hour ending 14 EDT on 2026-08-20" in august["remark"]
    )
    assert (september["state"], september["output_mw"]) == ("No qualifying hours", None)
    assert (first["2026-09"]["capacity_value_mw"], september["capacity_value_mw"]) == (0.9, 1.08)
    assert "1.08 MW, in place of 0.9 MW" in isone.supplier.told("Performance in August")
    assert first["2026-06"] == june, "A month whose inputs stand is not made again."
    assert [each["basis"] for each in isone.notice(resource, 2031).summer.result["months"]] == [
        "measured"
    ] * 3
    call_command("verify_calculations")


def test_expired_measures_drop_out_and_an_amendment_changes_no_earlier_month(isone, clock, months):
    short = {"installed_on": date(2025, 7, 20), "life_years": 1, "summer_mw": 2}
    clock.set("2026-06-02 09:00")
    resource = isone.existing(measures=[SINCE_JUNE, short])
    registration = resource.registrations.get()
    clock.set("2026-08-10 09:00")
    isone.act("amend", registration)
    terms.change_measure(
        registration.draft.isone_measures.first(), by=isone.supplier.user, summer_mw=4
    )
    isone.accredit(registration)

    clock.set("2026-09-01 09:00")
    found = months()

    assert [found[f"2026-0{n}"]["demand_reduction_value_mw"] for n in (6, 7, 8)] == [3, 1, 4]
    assert (found["2026-06"]["state"], found["2026-06"]["variance_mw"]) == ("By the plan", None)


def test_a_critical_peak_resource_counts_forecast_peaks_and_its_own_zones_shortages(
    isone, clock, months
):
    in_service(
        isone,
        clock,
        CURTAILMENT | {"installed_on": date(2026, 5, 1)},
        resource_type="critical_peak",
    )
    operator, lows = isone.operator, {"06-16 15": 2, "06-17 09": 1}
    clock.set("2026-07-01 09:00")
    isone.upload("A", "2026-05-01", "2026-07-01", lambda t: lows.get(f"{t:%m-%d %H}", 5))
    assert "hasn't posted a 50/50 peak forecast for Summer 2026" in months()["2026-06"]["remark"]
    titles = [each.title for each in deadlines.of(operator.organisation)]
    assert "Post the load and peak forecasts for June 2026" in titles

    peak = {"planning_year": isone.year(2026).pk, "season": "summer", "published_on": "2026-05-01"}
    operator.api("post", "isone/peaks/", peak | {"peak_mw": 25000})
    assert (
        "forecast has no figure for hour ending 1 EDT on 2026-06-01"
        in months()["2026-06"]["remark"]
    )
    forecast = series(
        "system",
        "2026-06-01",
        "2026-07-01",
        lambda t: 23750 if (t.day, t.hour) == (16, 15) else 18000 + t.hour,
    )
    assert operator.api("post", "isone/forecast/", {"file": forecast}).json()["hours"] == 720
    assert months()["2026-06"]["reduction_mw"] == 3
    nowhere = operator.api("get", "isone/forecast/?start__lt=2026-06-02T00:00%2B18:00")
    assert (nowhere.status_code, list(nowhere.json())) == (400, ["start__lt"])

    rows = ["NEMA,2026-06-17 09:20,2026-06-17 09:40", "Maine,2026-06-18 09:00,2026-06-18 12:00"]
    operator.api("post", "isone/shortages/sheet/", {"file": sheet("Load Zone,Start,End", *rows)})

    june = months()["2026-06"]
    assert (june["hours"], june["reduction_mw"]) == (2, pytest.approx((3 + 2 * 4) / 3))
    assert "1 shortage hour in Northeast" in isone.supplier.told("Shortage hours")
    (first,) = operator.api("get", f"isone/shortages/?zone={isone.zone().pk}").json()["results"]
    assert first["hours"] == ["2026-06-17T09:00:00-04:00"]
    operator.api("delete", f"isone/shortages/{first['id']}/")
    assert months()["2026-06"]["reduction_mw"] == 3


def test_tomorrows_seasonal_peak_hours_are_announced_and_listed(isone, clock):
    in_service(isone, clock, CURTAILMENT, resource_type="critical_peak")
    isone.existing(isone.rival)
    clock.set("2026-06-15 11:00")
    peaks = sheet("Year,Season,Published,Peak", '2026/27,Summer,2026-05-01,"25,000"')
    forecasts.import_peaks(by=isone.operator.user, file=peaks)

    for _ in range(2):
        tomorrow = series(
            "system", "2026-06-16", "2026-06-17", lambda t: 22050 + 100 * min(t.hour, 35 - t.hour)
        )
        forecasts.upload_forecast(by=isone.operator.user, file=tomorrow)

    told = isone.supplier.user.notices.get(subject="Seasonal peak hours on Jun 16, 2026")
    assert "hours ending 18 and 19" in told.body
    assert not isone.rival.user.notices.filter(subject__contains="Seasonal").exists()
    june = isone.supplier.api("get", f"isone/peak-hours/{isone.year(2026).pk}/").json()["results"][
        0
    ]
    assert (june["hours"], len(june["hours_so_far"])) == (None, 2)


def test_a_real_time_resource_is_dispatched_restored_and_measured(isone, clock, months):
    in_service(isone, clock, CURTAILMENT | {"summer_mw": 2}, **REAL_TIME)
    isone.existing(isone.rival, measures=[CURTAILMENT], zone=isone.zone("CT"), **REAL_TIME)
    hook = isone.supplier.organisation.webhooks.create(url="https://hooks.example/")
    clock.set("2026-06-23 14:00-04:00")
    event = isone.operator.api("post", "isone/events/", {"zone": isone.zone().pk}).json()
    assert "by 2026-06-23 14:30 EDT" in isone.supplier.told("Dispatch Instruction")
    assert not isone.rival.user.notices.filter(subject__contains="Dispatch").exists()
    with pytest.raises(Refused, match="overlaps the dispatch"):
        operations.dispatch(by=isone.operator.user, zones=[isone.zone()])

    clock.advance(hours=2)
    isone.operator.api("post", f"isone/events/{event['id']}/restore/", {})
    assert "from 2026-06-23 16:00 EDT" in isone.supplier.told("Instruction to restore")
    assert [
        (each.kind, each.data["curtail_by"], each.data["end"])
        for each in hook.deliveries.order_by("pk")
    ] == [
        ("isone.dispatched", "2026-06-23T14:30:00-04:00", None),
        ("isone.restored", "2026-06-23T14:30:00-04:00", "2026-06-23T16:00:00-04:00"),
    ]
    # So that the workers send nothing.
    isone.supplier.organisation.webhooks.update(removed=True)
    clock.set("2026-08-01 09:00")
    down = (at("2026-06-23 14:45"), at("2026-06-23 16:00"))
    isone.upload(
        "A", "2026-06-08", "2026-06-24", lambda t: 1 if down[0] <= t < down[1] else 4, minutes=15
    )

    found = months()
    (response,) = isone.supplier.api("get", f"isone/events/{event['id']}/responses/").json()[
        "results"
    ]
    assert response["verdict"] == "Not curtailed in time"
    assert (found["2026-06"]["hours"], found["2026-06"]["reduction_mw"]) == (1.5, 2.5)
    assert (found["2026-07"]["state"], found["2026-07"]["reduction_mw"]) == (
        "No qualifying hours",
        None,
    )
    chart = (
        # One that isn't on this page of the event gives way to the first that is.
        isone.supplier.client.get(reverse("isone-event", args=[event["id"]]), {"resource": 0})
        .context["view"]
        .responses()[0][1]
    )
    assert [each.mw for each in chart.levels] == pytest.approx([4, 4 - 0.9 * 2])
    assert isone.rival.api("get", f"isone/events/{event['id']}/responses/").json()["results"] == []


def test_an_event_outside_the_critical_peak_hours_is_pointed_out(isone):
    when = {"by": isone.operator.user, "zones": [isone.zone()], "end": at("2025-10-07 16:00")}
    (event,) = operations.dispatch(**when, start=at("2025-10-07 14:30"))

    def page():
        return isone.operator.client.get(event.get_absolute_url()).text

    assert "outside the critical peak hours" in page()
    operations.declare_shortage(**when, start=at("2025-10-07 14:50"))
    assert "outside the critical peak hours" not in page()


def test_times_that_cannot_be_right_are_refused_by_row(isone):
    rows = [
        "CT,2025-11-02 01:30,2025-11-02 03:00",
        "CT,2025-12-01 10:00,2025-12-01 09:00",
        "CT,2026-01-20 08:00,2026-01-20 10:00",
        "CT,2025-12-02,2025-12-02 09:00",
        "Texas,2025-12-03 08:00,2025-12-03 09:00",
        "CT,2025-12-04 08:00,2025-12-05 09:00",
        "CT,2025-11-02T01:30-05:00,2025-11-02 03:00",
    ]

    page = isone.operator.client.post(
        reverse("isone-event-import"), {"file": sheet("Zone,Start,End", *rows)}
    )

    problems = page.context["form"].non_field_errors()[1:]
    causes = [
        "ambiguous",
        "after it starts",
        "still to come",
        "a date and a time",
        "Texas",
        "24 hours",
    ]
    for cause, problem in zip(causes, problems, strict=True):
        assert cause in problem.message
    assert not Event.objects.exists()


def test_a_forecast_is_taken_from_its_own_column_and_in_its_own_clock(isone):
    def first_hour(header, row):
        ForecastHour.objects.all().delete()
        rows = (row.format(h=h, next=h + 1, mw=15000 + h) for h in range(24))
        forecasts.upload_forecast(
            by=isone.operator.user, file=sheet("Load forecast", header, *rows)
        )
        return ForecastHour.objects.values_list("start", "load_mw").first()

    layouts = {
        "Date,Hour ending,Forecast (MW)": "2025-07-14,{next},{mw}",
        "Forecast date,Hour ending,Forecast": "07/14/2025,{next},{mw}",
        "Date,HE,Actual MW,Day-ahead forecast MW": "2025-07-14,{next},14000,{mw}",
        "Date,Hour ending,Load": "2025-07-14,{next},{mw}",
        "Date,Hour ending,Forecast (kW)": "2025-07-14,{next},{mw}000",
    }
    for header, row in layouts.items():
        assert first_hour(header, row) == (at("2025-07-14 00:00"), 15000), header
    assert first_hour("Start (UTC),MW", "2025-07-14 {h:02}:00,{mw}")[0] == at("2025-07-13 20:00")
    with pytest.raises(Refused, match="several forecasts"):
        first_hour("Date,HE,Forecast MW,Revised forecast MW", "2025-07-14,{next},{mw},{mw}")


def test_a_forecast_in_the_wrong_unit_or_of_several_series_is_refused(isone):
    user = isone.operator.user
    in_gw = series("system", "2025-12-01", "2025-12-03", lambda t: 15 + t.hour % 5)
    two = sheet(
        "meter,interval_start,mw",
        *(f"{m},2025-12-01T0{h}:00-05:00,1500{h}" for m in "AB" for h in range(3)),
    )

    for file, message in [(in_gw, "Check its unit"), (two, "one series")]:
        with pytest.raises(Refused, match=message):
            forecasts.upload_forecast(by=user, file=file)
    peak = {"planning_year": isone.year(2025).pk, "season": "winter", "published_on": "2025-05-01"}
    assert (
        "in MW" in isone.operator.api("post", "isone/peaks/", peak | {"peak_mw": Decimal(20)}).text
    )
