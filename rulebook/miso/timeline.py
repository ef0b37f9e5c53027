"""A planning year's dates (BPM-011 Appendix K and §4.2.7)."""

from dataclasses import dataclass, fields
from datetime import date

from rulebook import wording
from rulebook.miso.parameters import MisoRules
from rulebook.periods import Season
from rulebook.rule import Rule
from rulebook.schedule import Entry
from rulebook.worksheet import Worked, Worksheet

CLAUSE = "BPM-011 Appendix K"


@dataclass(frozen=True, kw_only=True)
class Timeline:
    """The dates that Demand Resources work to, by name, and every date in `entries`."""

    load_data_first_day: date
    load_data_last_day: date
    test_window_opens: date
    registration_opens: date
    renewals_due: date
    deferral_notice_due: date
    uncapped_submissions_due: date
    frap_registrations_due: date
    new_registrations_due: date
    amendments_due: date
    credit_due: date
    frap_due: date
    duplicates_settled: date
    conversion_due: date
    auction_opens: date
    auction_closes: date
    results_posted: date
    deferred_test_due: dict[Season, date]
    entries: tuple[Entry, ...]

    def entry(self, key: str) -> Entry:
        return {entry.key: entry for entry in self.entries}[key]


def timeline(*, rules: MisoRules) -> Worked[Timeline]:
    work = Worksheet(CLAUSE)
    dates = rules.dates
    entries = dates.entries()
    for entry in entries:
        source = "Posted by the operator" if entry.posted else entry.reference
        work.step(entry.title, wording.day(entry.date), source)
    return work.result(
        Timeline(
            **{field.name: dates[field.name] for field in fields(Timeline) if field.type is date},
            deferred_test_due={season: dates[f"deferred_test_due_{season}"] for season in Season},
            entries=entries,
        )
    )


RULE = Rule(
    name="miso.timeline",
    version=1,
    title="Resource adequacy timeline",
    clause=CLAUSE,
    function=timeline,
    market=MisoRules,
    needs_year=True,
)
