"""Whether a resource has to answer a call."""

from dataclasses import dataclass
from typing import Annotated

from pydantic import Field

from rulebook import wording
from rulebook.miso.parameters import PERFORMANCE, MisoRules
from rulebook.quantities import Count
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet

Hours = Annotated[float, Field(ge=0, le=100_000)]


@dataclass(frozen=True, kw_only=True)
class CallLimits:
    # For each hour of the event.
    required: tuple[bool, ...]
    # The registered limits that the call goes beyond, whether or not they were overridden.
    exceeded: tuple[str, ...]
    overridden: bool


def call_limits(
    *,
    event_hours: Annotated[int, Field(ge=1, le=24)],
    notice_hours: Hours,
    notification_hours: Hours,
    duration_hours: Hours,
    in_period: bool,
    deployments_used: Count,
    interruptions: Count,
    availability_stated: bool = False,
    rules: MisoRules,
) -> Worked[CallLimits]:
    """It must answer from when its notification time is up, for as long as its duration."""
    work = Worksheet(PERFORMANCE)
    work.step(
        "Notice, against the registered time",
        f"{wording.number(notice_hours)} h against {wording.number(notification_hours)} h",
    )
    work.step(
        "Length, against the registered duration",
        f"{event_hours} h against {wording.number(duration_hours)} h",
    )
    work.step("Within its registered period", wording.yes_or_no(in_period))
    work.step("Deployments used this season", f"{deployments_used} of {interruptions}")
    beyond = {
        "notice": notice_hours < notification_hours,
        "duration": event_hours > duration_hours,
        "period": not in_period,
        "deployments": in_period and deployments_used >= interruptions,
    }
    exceeded = tuple(limit for limit, is_beyond in beyond.items() if is_beyond)
    overridden = bool(exceeded) and availability_stated
    if exceeded:
        work.step(
            "It stated availability this season, which overrides its limits",
            wording.yes_or_no(overridden),
        )
    callable_at_all = not (beyond["period"] or beyond["deployments"])
    ready = [hour for hour in range(event_hours) if notice_hours + hour >= notification_hours]
    within = ready[: int(duration_hours)] if callable_at_all else []
    required = tuple(overridden or hour in within for hour in range(event_hours))
    work.step("Hours in which it must respond", f"{sum(required)} of {event_hours}")
    return work.result(CallLimits(required=required, exceeded=exceeded, overridden=overridden))


RULE = Rule(
    name="miso.call_limits",
    version=1,
    title="Limits on a call",
    clause=PERFORMANCE,
    function=call_limits,
    market=MisoRules,
)
