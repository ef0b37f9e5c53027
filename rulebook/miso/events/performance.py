"""The reduction that wasn't achieved, hour by hour."""

from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from rulebook import wording
from rulebook.errors import required
from rulebook.miso.parameters import PERFORMANCE, MisoRules
from rulebook.quantities import ExactMw, HourEnding, SignedExactMw
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


class Hour(BaseModel):
    model_config = ConfigDict(extra="forbid")

    hour_ending: HourEnding | None = None
    instructed_mw: ExactMw | None = None
    target_mw: ExactMw | None = None
    reduction_mw: SignedExactMw | None = None
    load_mw: SignedExactMw | None = None
    # Its meter data never came, which counts as no reduction.
    no_data: bool = False

    def name(self, place: int) -> str:
        return f"Hour ending {self.hour_ending}" if self.hour_ending else f"Hour {place + 1}"


@dataclass(frozen=True, kw_only=True)
class Performance:
    shortfall_mw: tuple[float, ...]
    shortfall_mwh: float


def shortfalls(
    work: Worksheet, hours: Sequence[Hour], *, advance_reported: bool, level_mw: Decimal | None
) -> list[Decimal]:
    work.step("Reported in advance", wording.yes_or_no(advance_reported))
    if advance_reported and level_mw is not None:
        work.step("Firm service level", wording.mw(level_mw))
    found = []
    for place, hour in enumerate(hours):
        mw, why = _shortfall(
            hour, f"hours.{place}", advance_reported=advance_reported, level_mw=level_mw
        )
        work.step(f"{hour.name(place)}: {why}", f"{wording.mw(mw)} short")
        found.append(mw)
    work.step("Reduction not achieved", f"{wording.number(sum(found, Decimal(0)))} MWh")
    return found


def _shortfall(
    hour: Hour, path: str, *, advance_reported: bool, level_mw: Decimal | None
) -> tuple[Decimal, str]:
    if not advance_reported:
        return required(
            f"{path}.instructed_mw", hour.instructed_mw, "an unreported hour"
        ), "the whole instruction"
    if level_mw is not None and not hour.no_data:
        load = required(f"{path}.load_mw", hour.load_mw, "a firm service level")
        return max(load - level_mw, Decimal(0)), f"a load of {wording.mw(load)}"
    target = required(f"{path}.target_mw", hour.target_mw, "a reported hour")
    if hour.no_data:
        return target, f"no meter data, so none of its target of {wording.mw(target)}"
    reduction = required(f"{path}.reduction_mw", hour.reduction_mw, "a targeted reduction")
    return max(
        target - reduction, Decimal(0)
    ), f"{wording.mw(reduction)} of a target of {wording.mw(target)}"


def event_performance(
    *,
    hours: Annotated[tuple[Hour, ...], Field(min_length=1, max_length=744)],
    advance_reported: bool = True,
    firm_service_level_mw: ExactMw | None = None,
    rules: MisoRules,
) -> Worked[Performance]:
    work = Worksheet(PERFORMANCE)
    short = shortfalls(
        work, hours, advance_reported=advance_reported, level_mw=firm_service_level_mw
    )
    return work.result(
        Performance(shortfall_mw=tuple(map(float, short)), shortfall_mwh=float(sum(short)))
    )


RULE = Rule(
    name="miso.event_performance",
    version=1,
    title="Performance in an event",
    clause=PERFORMANCE,
    function=event_performance,
    market=MisoRules,
)
