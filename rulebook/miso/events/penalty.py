"""What a shortfall in an Emergency is charged."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated

from pydantic import Field

from rulebook import wording
from rulebook.miso.events.performance import Hour, shortfalls
from rulebook.miso.parameters import DEFERRAL, PERFORMANCE, MisoRules
from rulebook.quantities import ExactMw, Rate, cents
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


class PricedHour(Hour):
    lmp: Rate
    rsg_rate: Annotated[Rate, Field(ge=0)]


@dataclass(frozen=True, kw_only=True)
class HourCharge:
    shortfall_mw: float
    energy_charge: Decimal
    rsg_charge: Decimal


@dataclass(frozen=True, kw_only=True)
class Penalty:
    shortfall_mwh: float
    energy_charge: Decimal
    rsg_charge: Decimal
    total: Decimal
    hours: tuple[HourCharge, ...]


def event_penalty(
    *,
    hours: Annotated[tuple[PricedHour, ...], Field(min_length=1, max_length=744)],
    advance_reported: bool = True,
    test_opt_out: bool = False,
    deficiency_mw: ExactMw = Decimal(0),
    firm_service_level_mw: ExactMw | None = None,
    rules: MisoRules,
) -> Worked[Penalty]:
    """The LMP is multiplied on all that opted out of a test, or on a deferred test's deficiency."""
    work = Worksheet(PERFORMANCE)
    short = shortfalls(
        work, hours, advance_reported=advance_reported, level_mw=firm_service_level_mw
    )
    factor = (
        work.parameter(rules.untested_penalty_factor)
        if test_opt_out or deficiency_mw
        else Decimal(1)
    )
    if deficiency_mw and not test_opt_out:
        work.step(
            "That multiple applies up to the deferred test's deficiency",
            wording.mw(deficiency_mw),
            DEFERRAL,
        )
    charges = []
    for place, (hour, mw) in enumerate(zip(hours, short, strict=True)):
        untested = mw if test_opt_out else min(mw, deficiency_mw)
        # Failing never pays, so a negative price counts as zero.
        energy = cents((mw + (factor - 1) * untested) * max(hour.lmp, Decimal(0)))
        charges.append(
            HourCharge(
                shortfall_mw=float(mw), energy_charge=energy, rsg_charge=cents(mw * hour.rsg_rate)
            )
        )
        if mw:
            zero = ", which counts as zero" if hour.lmp < 0 else ""
            work.step(
                f"{hour.name(place)} at an LMP of {wording.number(hour.lmp)} $/MWh{zero}",
                wording.dollars(energy),
            )
            work.step(
                f"{hour.name(place)} at an RSG rate of {wording.number(hour.rsg_rate)} $/MWh",
                wording.dollars(charges[-1].rsg_charge),
            )
    energy, rsg = (
        cents(sum((getattr(each, part) for each in charges), Decimal(0)))
        for part in ("energy_charge", "rsg_charge")
    )
    work.step("Penalty", wording.dollars(energy + rsg))
    return work.result(
        Penalty(
            shortfall_mwh=float(sum(short)),
            energy_charge=energy,
            rsg_charge=rsg,
            total=energy + rsg,
            hours=tuple(charges),
        )
    )


RULE = Rule(
    name="miso.event_penalty",
    version=1,
    title="Penalty for an event",
    clause=PERFORMANCE,
    function=event_penalty,
    market=MisoRules,
)
