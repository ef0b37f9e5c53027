"""MISO's whole calendar: Appendix K, and the dates that only BPM-011 §4.2.7 gives."""

from collections.abc import Iterator
from datetime import date

from rulebook.miso.appendix_k import YEARLY, Party
from rulebook.miso.calendar import load_data_period
from rulebook.periods import Season
from rulebook.schedule import Milestone, Schedule, counted_from, on


def _seasonal(season: Season) -> Iterator[Milestone]:
    def first_day(schedule: Schedule) -> date:
        return schedule.year.first_day_of(season)

    def business_day_before(schedule: Schedule) -> date:
        return schedule.business_days.shift(first_day(schedule), -1)

    yield Milestone(
        f"icap_deferral_due_{season}",
        f"Information that satisfies an ICAP Deferral is due for {season}",
        business_day_before,
        (Party.LSE,),
        "Tariff 69A.7.9(a)",
    )
    yield Milestone(
        f"deferred_test_due_{season}",
        f"A deferred test's results are due for {season}",
        business_day_before,
        (Party.DR_OWNER,),
        "Tariff 69A.3.5; BPM-011 §4.2.7.12",
    )
    yield Milestone(
        f"{season}_starts",
        f"{season.label} starts",
        first_day,
        (Party.ALL,),
        "Tariff 69A.7",
        postable=False,
    )
    yield Milestone(
        f"{season}_settlements_start",
        f"Daily settlements start for {season}",
        first_day,
        (Party.ALL,),
    )


_DEMAND_RESOURCES = (
    Milestone(
        "load_data_first_day",
        "First day of the load data",
        lambda schedule: load_data_period(schedule.year, Season.FALL).first_day,
        (Party.DR_OWNER,),
        "BPM-011 §4.2.7.10",
        postable=False,
    ),
    Milestone(
        "load_data_last_day",
        "Last day of the load data",
        lambda schedule: load_data_period(schedule.year, Season.SUMMER).last_day,
        (Party.DR_OWNER,),
        "BPM-011 §4.2.7.10",
        postable=False,
    ),
    Milestone(
        "test_window_opens",
        "First day on which a test counts",
        on(1, 1, year=-1),
        (Party.DR_OWNER,),
        "BPM-011 §4.2.7.10",
    ),
    Milestone(
        "uncapped_submissions_due",
        "Last day to submit or amend without a cap at the peak contribution",
        counted_from("renewals_due"),
        (Party.DR_OWNER,),
        "BPM-011 §4.2.7.4, §4.2.7.6",
    ),
    Milestone(
        "amendments_due", "Amendments are due", on(3, 1), (Party.DR_OWNER,), "BPM-011 §4.2.7.6"
    ),
    Milestone(
        "duplicates_settled",
        "An account that two ARCs still claim goes to the first that submitted it",
        on(3, 15),
        (Party.ARC,),
        "BPM-011 §4.2.7.4",
    ),
)

MILESTONES = (*YEARLY, *_DEMAND_RESOURCES, *(row for each in Season for row in _seasonal(each)))
