"""A Demand Resource's Seasonal Accredited Capacity (BPM-011 §4.2.7.7)."""

from dataclasses import dataclass
from datetime import date
from enum import StrEnum

from rulebook import wording
from rulebook.errors import required
from rulebook.miso.parameters import (
    ACCREDITATION,
    AMENDMENTS,
    ARC,
    DEFERRAL,
    TARIFF,
    TESTING,
    MisoRules,
)
from rulebook.quantities import Count, Day, Mw, PositiveCount, Ratio, SignedMw, excess, tidy
from rulebook.rule import Rule
from rulebook.worksheet import Worked, Worksheet


class Baseline(StrEnum):
    REDUCTION = "reduction"
    FIRM_SERVICE = "firm_service"

    @classmethod
    def _missing_(cls, value: object) -> "Baseline | None":
        return cls.FIRM_SERVICE if value in ("firm_service_level", "fsl") else None


class Route(StrEnum):
    """How the resource shows what it can do."""

    TEST = "test"
    WAIVER = "waiver"
    DEFERRAL = "deferral"


@dataclass(frozen=True, kw_only=True)
class Accreditation:
    accredited_mw: float
    # What the rules allow, before any request for less.
    maximum_mw: float
    temperature_uplift_mw: float
    household_uplift_mw: float
    # The part of the maximum that is for losses and the reserve margin.
    gross_up_mw: float
    # The limit on a late submission or amendment. None if it isn't one.
    cap_mw: float | None
    # Whether a late submission or amendment cost any capacity.
    capped: bool


def accreditation(
    *,
    baseline: Baseline,
    route: Route = Route.TEST,
    arc: bool = False,
    submitted: Day | None = None,
    amended: Day | None = None,
    peak_contribution_mw: SignedMw | None = None,
    tested_mw: SignedMw | None = None,
    documented_mw: Mw | None = None,
    firm_service_level_mw: Mw | None = None,
    shortfall_mw: Mw = 0.0,
    temperature_uplift: Ratio = 0.0,
    household_uplift: Ratio | None = None,
    households_at_test: PositiveCount | None = None,
    households_now: Count | None = None,
    requested_mw: Mw | None = None,
    rules: MisoRules,
) -> Worked[Accreditation]:
    work = Worksheet(ACCREDITATION)
    temperature_mw = household_mw = 0.0
    if baseline == Baseline.FIRM_SERVICE:
        earned = _above_firm_service(
            work, peak_contribution_mw, firm_service_level_mw, shortfall_mw
        )
        if route != Route.TEST and documented_mw is not None:
            earned = min(earned, _documented(work, documented_mw, route))
    elif route == Route.TEST:
        tested = required("tested_mw", tested_mw, "a tested reduction")
        work.step("Reduction achieved in the test", wording.mw(tested))
        tested = max(tested, 0.0)
        temperature_mw = _temperature_uplift(work, tested, temperature_uplift, rules)
        growth = _household_growth(work, households_at_test, households_now, household_uplift)
        household_mw = _household_uplift(work, tested, growth, rules)
        earned = tested + temperature_mw + household_mw
    else:
        earned = _documented(work, required("documented_mw", documented_mw, f"a {route}"), route)

    allowed, cap = earned, None
    late_arc_counts = arc and baseline == Baseline.REDUCTION
    if clause := _cap_clause(work, late_arc_counts, submitted, amended, rules):
        cap = required("peak_contribution_mw", peak_contribution_mw, "a late submission's cap")
        work.step("Capped at the contribution to coincident peak demand", wording.mw(cap), clause)
        allowed = min(earned, cap)

    at_the_meter = max(allowed, 0.0)
    maximum = tidy(_grossed_up(work, at_the_meter, rules))
    return work.result(
        Accreditation(
            accredited_mw=_as_requested(work, maximum, requested_mw),
            maximum_mw=maximum,
            temperature_uplift_mw=tidy(temperature_mw),
            household_uplift_mw=tidy(household_mw),
            gross_up_mw=tidy(maximum - at_the_meter),
            cap_mw=cap,
            capped=excess(earned, over=allowed) > 0,
        )
    )


def _above_firm_service(
    work: Worksheet, contribution_mw: float | None, level_mw: float | None, shortfall_mw: float
) -> float:
    contribution = required("peak_contribution_mw", contribution_mw, "a firm service level")
    level = required("firm_service_level_mw", level_mw, "a firm service level")
    work.step("Contribution to coincident peak demand", wording.mw(contribution))
    work.step("Less the firm service level", wording.mw(level))
    work.step("Less the test's shortfall", wording.mw(shortfall_mw), TESTING)
    return contribution - level - shortfall_mw


def _documented(work: Worksheet, documented_mw: float, route: Route) -> float:
    if route == Route.DEFERRAL:
        work.step("Expected result of the deferred test", wording.mw(documented_mw), DEFERRAL)
    else:
        work.step("Reduction documented for the waiver", wording.mw(documented_mw))
    return documented_mw


def _temperature_uplift(work: Worksheet, tested_mw: float, asked: float, rules: MisoRules) -> float:
    if not asked:
        return 0.0
    work.step("Uplift requested for temperature", wording.percent(asked))
    share = min(asked, work.parameter(rules.maximum_temperature_uplift))
    work.step(f"Plus {wording.percent(share)} for temperature", wording.mw(tested_mw * share))
    return tested_mw * share


def _household_growth(
    work: Worksheet, at_test: int | None, now: int | None, asked: float | None
) -> float:
    """The growth that counts: all of it, unless less was requested."""
    if at_test is None and now is None and not asked:
        return 0.0
    before = required("households_at_test", at_test, "a household uplift")
    after = required("households_now", now, "a household uplift")
    growth = max(after / before - 1, 0.0)
    work.step(f"Growth from {before:,} households to {after:,}", wording.percent(growth))
    if asked is None:
        return growth
    work.step("Uplift requested for added households", wording.percent(asked))
    return min(growth, asked)


def _household_uplift(work: Worksheet, tested_mw: float, growth: float, rules: MisoRules) -> float:
    if not growth:
        return 0.0
    share = min(growth, work.parameter(rules.maximum_household_uplift))
    work.step(f"Plus {wording.percent(share)} for added households", wording.mw(tested_mw * share))
    return tested_mw * share


def _cap_clause(
    work: Worksheet, arc: bool, submitted: date | None, amended: date | None, rules: MisoRules
) -> str | None:
    """The clause that caps the capacity at the peak contribution, if one does."""
    if arc:
        required("submitted", submitted, "an ARC's targeted reduction")
    deadline = rules.dates["uncapped_submissions_due"]
    events = [
        ("Submitted by an ARC", submitted if arc else None, ARC),
        ("Amended", amended, AMENDMENTS),
    ]
    for label, day, clause in events:
        if day is not None:
            work.step(label, f"{day}, {'after' if day > deadline else 'by'} {deadline}", clause)
            if day > deadline:
                return clause
    return None


def _grossed_up(work: Worksheet, capacity_mw: float, rules: MisoRules) -> float:
    if not work.parameter(rules.gross_up_applied):
        return capacity_mw
    work.step("Before the gross-up", wording.mw(capacity_mw), TARIFF)
    losses = work.parameter(rules.transmission_losses)
    margin = work.parameter(rules.planning_reserve_margin)
    grossed_up = capacity_mw * (1 + losses) * (1 + margin)
    work.step("After the gross-up", wording.mw(grossed_up), TARIFF)
    return grossed_up


def _as_requested(work: Worksheet, maximum_mw: float, requested_mw: float | None) -> float:
    accredited = maximum_mw
    if requested_mw is not None:
        work.step("Most that can be accredited", wording.mw(maximum_mw))
        work.step("Requested, which can only lower it", wording.mw(requested_mw))
        accredited = min(maximum_mw, tidy(requested_mw))
    work.step("Seasonal Accredited Capacity, never below zero", wording.mw(accredited))
    return accredited


RULE = Rule(
    name="miso.accreditation",
    version=1,
    title="Seasonal Accredited Capacity",
    clause=ACCREDITATION,
    function=accreditation,
    market=MisoRules,
    needs_year=True,
)
