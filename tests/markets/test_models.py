from datetime import date

import pytest
from django.core.exceptions import ValidationError
from django.db import IntegrityError

from markets.miso.models import CoincidentPeak, LocalBalancingAuthority
from markets.models import ParameterSetting, PostedDate
from tests import factories

pytestmark = pytest.mark.django_db


def faults(record):
    with pytest.raises(ValidationError) as raised:
        record.full_clean()
    return raised.value.message_dict


def test_a_peak_lies_in_its_season():
    peak = CoincidentPeak(season="summer", day=date(2026, 9, 1), hour_ending=17)

    assert faults(peak) == {"day": ["2026-09-01 is in fall, not summer."]}


def test_december_shares_its_winters_one_peak_with_january():
    peak = CoincidentPeak(season="winter", day=date(2024, 12, 1), hour_ending=8)

    assert "already has a peak" in faults(peak)["__all__"][0]
    with pytest.raises(IntegrityError):
        peak.save()


def test_the_next_december_is_another_winter():
    peak = CoincidentPeak(season="winter", day=date(2025, 12, 1), hour_ending=8)
    peak.full_clean()

    assert peak.season_name == "Winter 2025/26"


@pytest.mark.parametrize(("role", "market"), [("lse", "miso"), ("lba", "pjm")])
def test_an_lbas_organisation_has_that_role_in_miso(role, market):
    lba = LocalBalancingAuthority.objects.get(code="AMMO")
    lba.organisation = factories.organisation(role, markets=[market])

    assert list(faults(lba)) == ["organisation"]


@pytest.mark.parametrize(
    ("name", "value", "field"),
    [("luck", 1, "name"), ("posted_dates", 1, "name"), ("minimum_coverage", 90, "value")],
)
def test_a_setting_that_the_rulebook_refuses_is_never_stored(year, name, value, field):
    setting = ParameterSetting(planning_year=year, name=name, value=value, reason="Filed")

    assert list(faults(setting)) == [field]
    with pytest.raises(ValidationError):
        setting.save()


@pytest.mark.parametrize(
    ("key", "day", "field"),
    [
        ("lunch", date(2026, 2, 3), "key"),
        ("summer_starts", date(2026, 6, 2), "key"),
        ("renewals_due", date(2062, 2, 3), "date"),
    ],
)
def test_a_posted_date_is_checked_against_the_timeline(year, key, day, field):
    assert list(faults(PostedDate(planning_year=year, key=key, date=day, reason="Storm"))) == [
        field
    ]
