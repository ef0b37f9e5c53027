"""Charts on which a test is picked by clicking: a week, a day, then two readings."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta
from urllib.parse import urlencode

from django.db.models import QuerySet
from django.utils import timezone

from core.charts import Band, Link, LoadChart
from core.templatetags import figures
from metering import blocks
from metering.models import Meter
from rulebook.miso import calendar
from rulebook.periods import DAY, Period
from testing.miso.evidence import Evidence

WEEK = 7 * DAY
# Above this, summing a year of readings for one page takes too long. A day can still be shown.
MOST_ASSETS_FOR_A_YEAR = 300


@dataclass(frozen=True, kw_only=True)
class Picker:
    evidence: Evidence
    season: str = ""
    week: date | None = None
    day: date | None = None
    start: datetime | None = None
    end: datetime | None = None

    @property
    def awaits_end(self) -> bool:
        return self.start is not None and self.end is None

    def neighbours(self) -> list[tuple[str, str]]:
        """The days on either side. A start goes along, so that a test can run past midnight."""
        if self.day is None:
            return []
        kept = {"start": _stamp(self.start)} if self.start and self.awaits_end else {}
        return [
            (label, self._address(day=self.day + step, **kept))
            for label, step in [("The day before", -DAY), ("The day after", DAY)]
        ]

    def chart(self) -> LoadChart | None:
        case = self.evidence.case
        if self.day:
            return self._day(self.day)
        if self.week:
            days = [self.week + number * DAY for number in range(7)]
            return self._chart(
                "Click a day",
                [self._link(day, DAY, f"Show {figures.day(day)}", day=day) for day in days],
            )
        first = calendar.market_day(self.evidence.window_opens)
        if not 0 < case.asset_count <= MOST_ASSETS_FOR_A_YEAR or case.today < first:
            return None
        weeks = [first + number * WEEK for number in range((case.today - first) // WEEK + 1)]
        links = [
            self._link(week, WEEK, f"Show the week from {figures.day(week)}", week=week)
            for week in weeks
        ]
        return self._chart("The testing period. Click a week", links)

    def _day(self, day: date) -> LoadChart:
        load = blocks.total(self._meters(), Period.of_days(day, day, zone=calendar.MARKET_ZONE))
        step = max(load.slot, timedelta(minutes=5))
        start = self.start if self.awaits_end else None
        links = []
        for at in (load.start + number * step for number in range(DAY // step)):
            picked = {"start": start, "end": at} if start and at > start else {"start": at}
            query = {name: _stamp(each) for name, each in picked.items()}
            label = f"{'End' if 'end' in picked else 'Start'} at {timezone.localtime(at):%H:%M}"
            links.append(Link(at, at + step, label, self._address(day=day, **query)))
        last = max(filter(None, [self.start, self.end]), default=None)
        bands = [Band(self.start, last + step, "Picked")] if self.start and last else []
        if start:
            asked = "Click the first reading at the reduced load"
        elif self.start:
            asked = "The test is picked. Save it below, or click another start"
        else:
            asked = "Click the reading that the test starts from"
        return LoadChart(f"{figures.day(day)}. {asked}", load, bands=bands, links=links)

    def _chart(self, title: str, links: list[Link]) -> LoadChart:
        return LoadChart(
            title, blocks.total(self._meters(), Period(links[0].start, links[-1].end)), links=links
        )

    def _link(self, first: date, length: timedelta, label: str, **query: object) -> Link:
        start = calendar.start_of_day(first)
        return Link(start, start + length, label, self._address(**query))

    def _address(self, **query: object) -> str:
        return f"?{urlencode({'season': self.season, **query})}"

    def _meters(self) -> QuerySet[Meter]:
        return Meter.objects.filter(pk__in=self.evidence.case.assets.values("meter"))


def _stamp(at: datetime) -> str:
    return f"{timezone.localtime(at):%Y-%m-%dT%H:%M}"
