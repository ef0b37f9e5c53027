"""The shelf gives just what the plain queries do."""

import numpy as np
import pytest

from metering import blocks
from metering.models import Meter
from metering.operations import meters_for
from rulebook.periods import Period
from tests.support.clock import moment


@pytest.mark.parametrize(
    ("start", "end"),
    [
        ("2025-06-01", "2025-09-01"),
        ("2025-07-01", "2025-08-01"),
        ("2025-07-31 23:00", "2025-08-01 01:00"),
        ("2025-06-01", "2025-06-10"),
        ("2024-01-01", "2024-02-01"),
    ],
)
def test_it_pins_and_loads_the_same(market, django_assert_num_queries, start, end):
    draft, period = market.empty_draft(), Period(moment(start), moment(end))
    market.upload(draft, "whole")
    market.upload(draft, "gapped", first="2025-06-10", until="2025-06-20")
    market.upload(draft, "gapped", first="2025-08-05", until="2025-08-06")
    meters_for(organisation=draft.organisation, sites={"empty": "No readings"})
    shelf, pinned = blocks.Shelf(Meter.objects.all()), blocks.pin(Meter.objects.all(), period)

    assert shelf.pin(period) == pinned
    expected, first = blocks.loads(pinned), shelf.loads(pinned)
    with django_assert_num_queries(0):
        again = shelf.loads(shelf.pin(period))
    for meter, load in expected.items():
        assert first[meter].first_epoch == load.first_epoch
        np.testing.assert_array_equal(again[meter].mw, load.mw)
