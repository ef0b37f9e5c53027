"""Nothing accredited moves until the operator has seen by how much."""

from datetime import date, timedelta

import pytest
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files.uploadedfile import SimpleUploadedFile
from django.urls import reverse

from accreditation import operations, queries
from accreditation.miso.proposals import operations as proposals
from core.errors import Conflict, Refused
from markets.miso.models import CoincidentPeak
from markets.miso.queries import rules_for
from markets.models import ParameterSetting
from metering.operations import store_file
from tests.accreditation.conftest import api, signed_in
from tests.scenario import FIRM_SERVICE, meter_file, usual_load

# Five hours around 02:00 to 03:00 hold only the night's 0.4 MW.
NIGHT_PEAK = {"day": date(2025, 7, 29), "hour_ending": 3, "reason": "MISO's correction"}


def moves(proposal):
    proposal.refresh_from_db()
    return [
        (each["registration"], each["before_mw"], each["after_mw"]) for each in proposal.movements
    ]


def correct_the_test_to(market, registration, mw):
    meter = registration.in_force.assets.get().meter_number
    file = meter_file(meter, load=lambda at: mw if usual_load(at) == 0.1 else usual_load(at))
    store_file(by=market.owner(registration), organisation=registration.organisation, file=file)


def test_a_peak_shows_what_it_would_move_and_moves_nothing(market, run_jobs):
    moved, unmoved = market.accredited(**FIRM_SERVICE), market.accredited()

    proposal = proposals.propose_peak(by=market.operator.user, **NIGHT_PEAK)
    run_jobs()

    assert moves(proposal) == [(moved.pk, 0.8, 0.2)]
    assert proposal.compared == 2
    assert CoincidentPeak.objects.get(day="2025-07-29").hour_ending == 17
    assert not market.case(moved).revision.assessment.stale
    assert market.figures(unmoved)["capacity"] == 0.9


def test_once_it_is_made_reviews_follow_and_accredited_figures_wait(market, run_jobs):
    accredited, in_review = market.accredited(**FIRM_SERVICE), market.submitted(**FIRM_SERVICE)
    proposal = proposals.propose_peak(by=market.operator.user, **NIGHT_PEAK)
    with pytest.raises(Refused, match="Wait until"):
        proposals.apply(proposal, by=market.operator.user)
    run_jobs()

    proposals.apply(proposal, by=market.operator.user)
    run_jobs()

    assert (market.figures(in_review)["capacity"], market.figures(accredited)["capacity"]) == (
        0.2,
        0.8,
    )
    (stale,) = queries.stale_for(market.operator.user)
    assert [each.change_mw for each in stale.movements] == [-0.6]
    operations.apply_figures(
        [stale.comparison], by=market.operator.user, reason="The peak was wrong"
    )
    assert market.figures(accredited)["capacity"] == 0.2
    assert "from 0.8 MW to 0.2 MW" in market.arc.user.notices.first().body
    assert list(queries.stale_for(market.operator.user)) == []


def test_a_parameter_is_tried_in_the_same_way(market, run_jobs):
    registration = market.accredited(**FIRM_SERVICE)
    body = {
        "planning_year": market.year().pk,
        "name": "test_duration_minutes",
        "value": "90",
        "reason": "A new rule",
    }

    made = api(market.operator, "post", "miso/proposals/parameter/", body).json()
    run_jobs()

    # Held for 90 minutes, the test ends on the next hour's 1 MW, which is 0.8 MW over the level.
    shown = api(market.operator, "get", f"miso/proposals/{made['id']}/").json()
    assert [(each["registration"], each["change_mw"]) for each in shown["movements"]] == [
        (registration.pk, -0.8)
    ]
    assert not ParameterSetting.objects.exists()
    assert api(market.operator, "post", f"miso/proposals/{made['id']}/apply/").status_code == 200
    assert api(market.operator, "post", f"miso/proposals/{made['id']}/apply/").status_code == 409
    assert rules_for(market.year()).test_duration_minutes.value == 90


def test_a_value_that_cannot_be_is_refused_at_once(market):
    with pytest.raises(ValidationError):
        proposals.propose_parameter(
            by=market.operator.user,
            planning_year=market.year(),
            name="credit_per_mw",
            value="lots",
            reason="Test",
        )


def test_expected_hours_are_derived_from_an_upload_by_the_five_percent_rule(market, run_jobs):
    """Each season has hour 17 on 57 days and hour 9 on 3, or 5%. Summer also has an hour 4."""
    firsts = [
        date(year + (month < 6), month, 1) for year in (2021, 2022, 2023) for month in (6, 9, 12, 3)
    ]
    rows = [f"{first + timedelta(days=n)},{17 if n else 9}" for first in firsts for n in range(20)]
    file = SimpleUploadedFile("hours.csv", "\n".join(["Date,HE", *rows, "2022-08-30,4"]).encode())
    client = signed_in(market.operator)

    page = client.post(
        reverse("proposal-hours"),
        {"planning_year": market.year().pk, "file": file, "reason": "MISO's list"},
    )
    run_jobs()
    assert "No capacity would move" in client.get(page.url).text
    client.post(page.url)

    rules = rules_for(market.year())
    assert rules.resource_adequacy_hours_fall.value == (9, 17)
    assert rules.resource_adequacy_hours_summer.value == (17,), "3 of 61 is under 5%"


def test_a_corrected_reading_is_listed_and_applied_on_the_page(market, run_jobs):
    registration, client = market.accredited(), signed_in(market.operator)
    correct_the_test_to(market, registration, 0.3)
    run_jobs()

    listed = client.get(reverse("stale-figures"))
    (stale,) = listed.context["view"].stale
    assert "-0.2 MW" in listed.text
    assert market.figures(registration)["capacity"] == 0.9
    client.post(
        reverse("stale-figures"),
        {"comparisons": stale.comparison.pk, "reason": "The utility's correction"},
    )

    assert market.figures(registration)["capacity"] == 0.7


def test_figures_that_have_moved_again_are_not_applied(market, run_jobs):
    registration = market.accredited()
    correct_the_test_to(market, registration, 0.3)
    run_jobs()
    (seen,) = api(market.operator, "get", "stale-figures/").json()["results"]
    correct_the_test_to(market, registration, 0.5)
    run_jobs()

    answer = api(
        market.operator,
        "post",
        "stale-figures/",
        {"comparisons": [seen["comparison"]], "reason": "Seen"},
    )

    assert answer.status_code == 409
    assert market.figures(registration)["capacity"] == 0.9


def test_a_whole_year_is_worked_out_again_with_its_progress(market, run_jobs):
    registration = market.accredited()
    market.draft()
    run_jobs()
    # Written past the signal, as if a rule had changed in an upgrade.
    setting = ParameterSetting(
        planning_year=market.year(), name="test_duration_minutes", value=90, reason="Test"
    )
    ParameterSetting.objects.bulk_create([setting])

    started = api(market.operator, "post", "reworks/", {"planning_year": market.year().pk}).json()
    with pytest.raises(Conflict):
        operations.start_rework(market.year(), by=market.operator.user)
    run_jobs()

    ended = api(market.operator, "get", f"reworks/{started['id']}/").json()
    assert (started["percent_done"], ended["percent_done"], ended["counts"]) == (
        0,
        100,
        {"total": 2, "ended": 2, "failed": 0},
    )
    assert [each.registration for each in queries.stale_for(market.operator.user)] == [registration]
    assert "2 of 2 revisions" in signed_in(market.operator).get(reverse("reworks")).text


def test_a_change_that_moves_nothing_leaves_nothing_stale(market, run_jobs):
    registration = market.accredited()

    ParameterSetting.objects.create(
        planning_year=market.year(), name="review_days", value=20, reason="Test"
    )
    run_jobs()

    assert not market.case(registration).revision.assessment.stale


def test_it_is_all_the_operators(market):
    with pytest.raises(PermissionDenied):
        proposals.propose_peak(by=market.arc.user, **NIGHT_PEAK)
    with pytest.raises(PermissionDenied):
        operations.start_rework(market.year(), by=market.arc.user)


def test_hours_whose_dates_could_have_the_day_first_are_refused(market):
    file = SimpleUploadedFile("hours.csv", b"Date,HE\n02/08/2023,17\n03/08/2023,17")

    with pytest.raises(Refused) as refused:
        proposals.propose_adequacy_hours(
            by=market.operator.user, planning_year=market.year(), file=file, reason="A list"
        )

    assert "“02/08/2023” could have the month or the day first" in refused.value.problems[0]
