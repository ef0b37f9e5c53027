from datetime import date

import pytest

from markets.miso.models import CoincidentPeak
from markets.models import Holiday, ParameterSetting, PostedDate, Zone
from markets.signals import reference_changed

pytestmark = pytest.mark.django_db


def test_saving_and_deleting_what_the_rules_read_is_announced(year, announced):
    records = [
        CoincidentPeak(season="fall", day=date(2025, 9, 16), hour_ending=17),
        ParameterSetting(planning_year=year, name="review_days", value=20),
        PostedDate(planning_year=year, key="renewals_due", date=date(2026, 2, 3)),
        Holiday(market="miso", day=date(2026, 12, 24)),
    ]
    for record in records:
        record.save()
        type(record).objects.filter(pk=record.pk).delete()

    assert announced == ["miso"] * 8


def test_a_zone_moves_no_figure(announced):
    Zone.objects.create(market="miso", code="11", name="Zone 11")

    assert announced == []


def test_a_receiver_sees_the_change_and_its_failure_undoes_it():
    def fail(**kwargs):
        raise RuntimeError(Holiday.objects.count())

    reference_changed.connect(fail)
    try:
        with pytest.raises(RuntimeError, match="1"):
            Holiday.objects.create(market="miso", day=date(2026, 12, 24))
    finally:
        reference_changed.disconnect(fail)

    assert not Holiday.objects.exists()
