"""The most that a resource's recent load says it could reduce, in each hour of the day."""

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from rulebook import wording
from rulebook.load import Load
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.miso.parameters import PERFORMANCE, MisoRules
from rulebook.periods import DAY, Period
from rulebook.quantities import Day, Mw, Scale, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


@dataclass(frozen=True)
class Supported:
    # For hours ending 1 to 24. None where no day has complete readings.
    supported_mw: tuple[float | None, ...]


def supported_availability(
    *,
    loads: Mapping[str, Load],
    through: Day,
    firm_service_level_mw: Mw = 0.0,
    scale: Scale = 1.0,
    rules: MisoRules,
) -> Worked[Supported]:
    work = Worksheet(f"Our reading of {PERFORMANCE}")
    first = through - (work.parameter(rules.availability_lookback_days) - 1) * DAY
    period = Period.of_days(first, through, zone=MARKET_ZONE)
    work.step("Readings", f"{first} to {through}")
    total = np.sum(
        [loads[meter].hourly(period.start, period.end) for meter in sorted(loads)], axis=0
    )
    highest = np.fmax.reduce(total.reshape(-1, 24), axis=0) * scale - firm_service_level_mw
    supported = tuple(None if np.isnan(mw) else max(tidy(mw), 0.0) for mw in highest)
    less = ", less the firm service level" if firm_service_level_mw else ""
    for hour, mw in enumerate(supported, start=1):
        work.step(
            f"Highest load in hour ending {hour}{less}",
            "No readings" if mw is None else wording.mw(mw),
        )
    return work.result(Supported(supported))


RULE = Rule(
    name="miso.supported_availability",
    version=1,
    title="Availability that the readings support",
    clause=PERFORMANCE,
    function=supported_availability,
    market=MisoRules,
)
