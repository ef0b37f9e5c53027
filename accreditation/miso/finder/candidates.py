"""The intervals that the rules' search puts forward, from a draft's readings."""

from datetime import datetime
from functools import cached_property
from typing import Any, NamedTuple

from core.errors import Refused
from metering import blocks
from metering.models import Meter
from registrations.miso.case import MisoCase
from registrations.workings import Workings
from rulebook import catalogue
from rulebook.load import Load
from rulebook.miso import calendar
from rulebook.periods import Period
from testing.miso.evidence import Evidence


class Candidate(NamedTuple):
    start: datetime
    end: datetime
    asset_starts: dict[str, datetime]
    # From the start load to the end load, of every meter that was searched.
    drop_mw: float


class Candidates:
    def __init__(self, case: MisoCase, workings: Workings) -> None:
        self._case, self._workings = case, workings

    def on_terms_of(self, case: MisoCase, *, count: int) -> list[Candidate]:
        """The best first."""
        rule = "miso.find_test"
        inputs: dict[str, Any] = {
            "planning_year": str(case.year),
            "notification_hours": case.terms.notification_hours,
            "search_from": self._period.start,
            "search_until": self._period.end,
            "count": count,
        }
        if case.terms.firm_service:
            rule = "miso.find_firm_service_test"
            inputs["required_start_mw"] = self.required_start_mw
            inputs["firm_service_level_mw"] = case.terms.firm_service_level_mw
        outcome = catalogue.run(rule, inputs, loads=self._loads, overrides=case.overrides)
        return [self._candidate(test) for test in outcome.result["tests"]]

    @cached_property
    def required_start_mw(self) -> float:
        """The highest of any season, so that one test serves them all."""
        nothing = dict.fromkeys(["start_mw", "end_mw", "firm_service_level_mw"], 0)
        required: list[float] = [
            self._workings.calculate(
                "miso.firm_service_test",
                {"season": season, **nothing},
                readings=self._workings.readings(season, period),
            ).result["required_start_mw"]
            for season, period in self._case.load_periods.items()
            if self._workings.has_assets(season)
        ]
        return max(required, default=0)

    @cached_property
    def _period(self) -> Period:
        """A test under the earlier rules needs the operator's determination, so none is offered."""
        case = self._case
        opens = max(
            case.part(Evidence).window_opens,
            calendar.start_of_day(case.rules.testing_rules_start.value),
        )
        if case.now <= opens:
            raise Refused(f"A test for {case.year} counts only from {opens.date()}.")
        return Period(opens, case.now)

    @cached_property
    def _loads(self) -> dict[str, Load]:
        """An account that has gone to another registration mustn't steer the search."""
        counted = Meter.objects.none()
        for season in self._case.seasons:
            counted |= self._case.meters_in(season)
        if not counted.exists():
            raise Refused("Every one of its accounts has gone to another registration.")
        return blocks.loads(blocks.pin(counted, self._period))

    def _candidate(self, test: dict[str, Any]) -> Candidate:
        own = test.get("assets", {})
        return Candidate(
            start=datetime.fromisoformat(test["start"]),
            end=datetime.fromisoformat(test["end"]),
            asset_starts={
                meter: datetime.fromisoformat(own.get(meter, test)["start"])
                for meter in self._case.part(Evidence).meters
            },
            drop_mw=test["start_mw"] - test["end_mw"],
        )
