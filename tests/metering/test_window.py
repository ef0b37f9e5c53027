from datetime import date

import numpy as np
import pytest

from metering.heatmap import HeatMap
from metering.window import MOST_DAYS, Window
from rulebook.load import Load
from tests.support.clock import moment


def days(first, last):
    return Window(date.fromisoformat(first), date.fromisoformat(last))


YEAR = days("2025-01-01", "2025-12-31")


@pytest.mark.parametrize(
    ("window", "first_part", "count"),
    [
        (YEAR, days("2025-01-01", "2025-01-31"), 12),
        (days("2025-07-01", "2025-07-31"), days("2025-07-01", "2025-07-06"), 5),
        (days("2025-07-07", "2025-07-13"), days("2025-07-07", "2025-07-07"), 7),
    ],
)
def test_a_click_zooms_to_a_month_then_a_week_then_a_day(window, first_part, count):
    assert (window.parts()[0], len(window.parts())) == (first_part, count)


def test_a_day_has_nothing_to_zoom_in_on():
    day = days("2025-07-07", "2025-07-07")

    assert (day.parts(), day.moves(YEAR)["Zoom in"]) == ([], None)


def test_moves_stop_at_the_ends_of_the_readings():
    moves = days("2025-01-03", "2025-01-09").moves(YEAR)

    assert moves["Earlier"] == days("2025-01-01", "2025-01-07")
    assert moves["Later"] == days("2025-01-10", "2025-01-16")
    assert moves["Zoom out"] == days("2025-01-01", "2025-01-21")
    assert [words for words, to in YEAR.moves(YEAR).items() if to] == ["Zoom in"]


def test_any_dates_give_a_window_that_can_be_drawn():
    ever, decades = days("0001-01-01", "9999-12-31"), days("1990-01-01", "2025-12-31")

    assert ever.within(YEAR) == YEAR
    assert (ever.within(decades).days, ever.within(decades).last) == (MOST_DAYS, decades.last)


def test_the_heat_map_puts_each_hours_mean_on_its_day():
    first_epoch = int(moment("2025-07-01 23:00").timestamp())
    load = Load("M1", first_epoch, 1800, np.array([1, 3, 5, 5, 7, np.nan]), np.zeros(6, np.uint8))

    grid = HeatMap(load=load, window=days("2025-07-01", "2025-07-02")).grid()

    assert (grid[0, 23], grid[1, 0]) == (2, 5)
    assert np.count_nonzero(~np.isnan(grid)) == 2


def test_a_spike_does_not_wash_out_the_heat_map():
    hours = np.append(np.tile([1.0, 9.0], 120)[:-1], 5000)
    load = Load("M1", int(moment("2025-07-01 00:00").timestamp()), 3600, hours, np.zeros(240, "u1"))

    drawn = HeatMap(load=load, window=days("2025-07-01", "2025-07-10")).render()

    assert "9 MW or more" in drawn
