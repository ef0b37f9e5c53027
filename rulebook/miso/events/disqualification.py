"""Whether a second failure has cost a resource its capacity payments."""

from dataclasses import dataclass
from datetime import date
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from rulebook import wording
from rulebook.errors import RuleError
from rulebook.miso.calendar import MARKET_ZONE, market_day
from rulebook.miso.parameters import PERFORMANCE, MisoRules
from rulebook.periods import DAY, HOUR, PlanningYear, Season
from rulebook.quantities import Instant
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


class Failure(BaseModel):
    model_config = ConfigDict(extra="forbid")

    start: Instant
    end: Instant
    excused: bool = False


@dataclass(frozen=True, kw_only=True)
class Disqualification:
    disqualified: bool
    # The day after the first failure that counted as a second.
    ineligible_from: date | None
    ineligible_through: date | None


def disqualification(
    *, failures: Annotated[tuple[Failure, ...], Field(max_length=1000)], rules: MisoRules
) -> Worked[Disqualification]:
    work = Worksheet(PERFORMANCE)
    separation = work.parameter(rules.failure_separation_hours) * HOUR
    firsts: dict[tuple[PlanningYear, Season], Failure] = {}
    seconds: list[date] = []
    for failure in sorted(failures, key=lambda each: (each.start, each.end)):
        day, when = (
            market_day(failure.start),
            wording.instant(failure.start.astimezone(MARKET_ZONE)),
        )
        if failure.end < failure.start:
            raise RuleError(f"failures: the one at {when} ends before it starts.")
        if failure.excused:
            verdict = "Excused"
        elif (
            first := firsts.setdefault(
                (PlanningYear.containing(day), Season.containing(day)), failure
            )
        ) is failure:
            verdict = "The season's first"
        elif failure.start - first.end < separation:
            verdict = "Too soon after the first"
        else:
            verdict = "A second failure"
            seconds.append(day)
        work.step(f"Failure at {when}", verdict)
    work.step("Disqualified", wording.yes_or_no(bool(seconds)))
    if not seconds:
        return work.result(
            Disqualification(disqualified=False, ineligible_from=None, ineligible_through=None)
        )
    through = (
        PlanningYear.containing(seconds[-1]) + work.parameter(rules.ineligible_further_years)
    ).last_day
    work.step("No capacity payments", f"{seconds[0] + DAY} through {through}")
    return work.result(
        Disqualification(
            disqualified=True, ineligible_from=seconds[0] + DAY, ineligible_through=through
        )
    )


RULE = Rule(
    name="miso.disqualification",
    version=1,
    title="Disqualification for a second failure",
    clause=PERFORMANCE,
    function=disqualification,
    market=MisoRules,
)
