import pytest

from rulebook import catalogue
from rulebook.errors import RuleError


def year(start, hour=17):
    """One hour in each season of a planning year."""
    days = [f"{start}-06-01", f"{start}-11-30", f"{start + 1}-01-15", f"{start + 1}-05-31"]
    return {day: [hour] for day in days}


THREE_YEARS = year(2021) | year(2022) | year(2023)


def run(hours):
    inputs = {"planning_year": "2026/27", "hours": hours}
    return catalogue.run("miso.resource_adequacy_hours", inputs).result


@pytest.mark.parametrize(("evenings", "expected"), [(16, [8, 17]), (17, [17])])
def test_an_hour_is_expected_from_exactly_5_percent_of_its_season(evenings, expected):
    january = {f"2022-01-{day}": [17] for day in range(16, 32)} | {"2022-02-01": [17]}
    more = dict(list(january.items())[:evenings]) | {"2024-02-29": [8]}

    result = run(THREE_YEARS | more)

    assert result["hours_ending"]["winter"] == expected
    assert result["hours_ending"]["summer"] == [17]
    assert result["shares"]["winter"][7] == pytest.approx(1 / (evenings + 4))


def test_it_uses_the_three_latest_years_that_have_every_season():
    result = run(year(2020, 3) | THREE_YEARS | {"2024-07-01": [4]} | year(2026, 5))

    assert result["years"] == ["2021/22", "2022/23", "2023/24"]
    assert result["hours_ending"]["summer"] == [17]


def test_an_hour_listed_twice_counts_once():
    assert run(THREE_YEARS | {"2022-07-01": [9, 9]})["shares"]["summer"][8] == 0.25


def test_too_short_a_history_names_the_years_that_it_has():
    with pytest.raises(RuleError, match=r"3 planning years .* have 2021/22, 2023/24"):
        run(THREE_YEARS | {"2023-01-15": []})
