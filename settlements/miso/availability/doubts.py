"""What is doubtful about a resource's stated availability."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from datetime import date, datetime
from functools import cached_property
from typing import Any

from django.db.models import Max, Q, prefetch_related_objects

from core import clock
from metering import blocks
from registrations.memory import remembered
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Registration
from rulebook import catalogue
from rulebook.miso import calendar
from rulebook.periods import DAY, HOUR, Period, Season
from rulebook.quantities import excess
from settlements.miso import queries
from settlements.miso.availability import standing
from settlements.miso.events.wording import hours_ending
from settlements.miso.models import Availability, CallHour
from testing.miso.evidence import Evidence


class Doubts:
    """Of one season. Make them with `of`."""

    def __init__(
        self, case: MisoCase, season: Season, *, stated: Sequence[Availability], committed_mw: float
    ) -> None:
        self.case, self.season, self.committed_mw = case, season, committed_mw
        self._default = next((row for row in stated if row.day is None), None)
        self._ahead = [row for row in stated if row.day]

    @cached_property
    def supported_mw(self) -> list[float | None]:
        """By the latest readings of that season, this year's or an earlier one's.

        The latest may be of an event's day alone, so an hour that they lack, or in which the
        resource was called to reduce, is also looked for in the year before.
        """
        supported: list[float | None] = [None] * 24
        doubtful = set(range(1, 25))
        for first, through in self._days_to_look_at():
            called = CallHour.objects.filter(
                call__revision__registration__resource=self.case.registration.resource_id,
                call__event__day__range=(first, through),
                target_mw__gt=0,
            )
            reduced = set(called.values_list("hour_ending", flat=True))
            for hour, mw in enumerate(self._supported_between(first, through), start=1):
                if mw is not None and hour in doubtful:
                    supported[hour - 1] = max(mw, supported[hour - 1] or 0)
                    if hour not in reduced:
                        doubtful.remove(hour)
            if not doubtful:
                break
        return supported

    def unsupported_hours(self, available_mw: Sequence[float]) -> list[int]:
        pairs = enumerate(zip(available_mw, self.supported_mw, strict=True), start=1)
        return [hour for hour, (mw, most) in pairs if most is not None and excess(mw, over=most)]

    @property
    def flags(self) -> list[str]:
        """What the participant, and the operator, should look at."""
        return [] if self.is_over else self.of_the_default + self._of_the_readings

    @property
    def is_over(self) -> bool:
        return self.case.today > self.case.year.period.last_day_of(self.season)

    @property
    def of_the_default(self) -> list[str]:
        case, default, found = self.case, self._default, []
        if default is None and self.committed_mw:
            found.append("No default is stated, so its whole commitment is taken to be available.")
        elif default and case.today > standing.fresh_until(
            default.stated_at, self.season, case.rules
        ):
            found.append(
                "The default is stale: it hasn't been confirmed for "
                f"{case.rules.stale_default_days.text}."
            )
        return found

    @property
    def _of_the_readings(self) -> list[str]:
        default = self._default
        named = {"The default": default.available_mw if default else [self.committed_mw] * 24}
        named |= {str(row.day): row.available_mw for row in self._ahead}
        return [
            f"{what} is above what the meter data supports in {hours_ending(over)}."
            for what, available_mw in named.items()
            if (over := self.unsupported_hours(available_mw))
        ]

    def _days_to_look_at(self) -> Iterator[tuple[date, date]]:
        case = self.case
        years = (case.year.period - back for back in range(3))
        periods = [calendar.season_period(year, self.season) for year in years]
        begun = [each for each in periods if each.start < case.now]
        for period, last in zip(begun, _last_readings(case, self.season, begun), strict=True):
            if last:
                through = calendar.market_day(min(last, period.end, case.now) - HOUR)
                yield through - case.rules.availability_lookback_days.value * DAY, through

    def _supported_between(self, first: date, through: date) -> list[float | None]:
        case = self.case
        test = case.part(Evidence).test_for(self.season)
        inputs = {
            "planning_year": str(case.year),
            "through": through,
            "firm_service_level_mw": case.terms.firm_service_level_mw or 0,
        }
        looked_at = Period.of_days(first, through, zone=calendar.MARKET_ZONE)
        units = (test and test.enrolled_units) or 0
        return _supported(case, self.season, looked_at, inputs, units, case.overrides)


def of(seasons: Mapping[Registration, Season]) -> dict[Registration, Doubts]:
    """Of registrations in force. All but their readings take the same few queries as for one."""
    revisions = []
    for registration in seasons:
        assert registration.in_force
        registration.only_shown, registration.in_force.registration = True, registration
        revisions.append(registration.in_force)
    cases = LMR.preloaded(revisions)
    Evidence.preload(cases)
    prefetch_related_objects(revisions, "miso_tests")
    MisoCase.preload_asset_counts(cases)
    committed = queries.committed_mw_of(list(seasons))
    stated = defaultdict(list)
    ahead = Q(day=None) | Q(day__gte=clock.today(calendar.MARKET_ZONE))
    for row in Availability.objects.filter(ahead, registration__in=list(seasons)):
        stated[row.registration_id, row.season].append(row)
    found = {}
    for case, (registration, season) in zip(cases, seasons.items(), strict=True):
        own, mw = stated[registration.pk, season], committed[registration.pk][season]
        found[registration] = Doubts(case, season, stated=own, committed_mw=mw)
    return found


def in_season(registration: Registration, season: Season) -> Doubts:
    return of({registration: season})[registration]


@remembered
def _last_readings(case: MisoCase, season: Season, periods: list[Period]) -> list[datetime | None]:
    """The periods come latest first."""
    if not periods:
        return []
    stored = blocks.current(Period(periods[-1].start, periods[0].end))
    stored = stored.filter(meter__in=case.assets_in(season).values("meter"))
    lasts = {
        f"last_{number}": Max("end", filter=Q(start__lt=each.end, end__gt=each.start))
        for number, each in enumerate(periods)
    }
    return list(stored.aggregate(**lasts).values())


@remembered
def _supported(
    case: MisoCase,
    season: Season,
    looked_at: Period,
    inputs: dict[str, Any],
    enrolled_units: int,
    overrides: dict[str, Any],
) -> list[float | None]:
    loads = blocks.loads(blocks.pin(case.meters_in(season), looked_at))
    scaled = inputs | {"scale": max(enrolled_units / len(loads), 1)}
    worked = catalogue.run("miso.supported_availability", scaled, loads=loads, overrides=overrides)
    return list(worked.result["supported_mw"])
