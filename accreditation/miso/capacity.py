"""A season's capacity, from what the registration says and what its test showed."""

from contextlib import suppress
from typing import Any

from accreditation.miso.uplifts import rules as uplifts
from markets.miso.queries import coincident_peak
from registrations.common import METER_DATA
from registrations.miso.case import PEAK_CONTRIBUTION, MisoCase
from registrations.miso.sections import CAPACITY
from registrations.models import Figure
from registrations.workings import Workings
from rulebook.errors import RuleError
from rulebook.miso import accreditation
from rulebook.miso.parameters import ACCREDITATION, ARC
from rulebook.miso.peak_contribution import peak_windows
from rulebook.periods import Period, Season
from testing.miso import measuring, questions
from testing.miso.evidence import Evidence, Route
from testing.miso.models import Determination

Inputs = dict[str, Any]


def assess(case: MisoCase, workings: Workings, season: Season) -> None:
    """Where something that it needs is missing there is no figure, and the checks say what."""
    terms = case.terms
    if not terms.baseline:
        return
    contribution = _contribution(case, workings, season)
    shown = _shown(case.part(Evidence), workings, season)
    lacks_contribution = contribution is None and needs_contribution(case)
    if (
        shown is None
        or lacks_contribution
        or (terms.firm_service and terms.firm_service_level_mw is None)
    ):
        return
    inputs = {
        "baseline": terms.baseline,
        "arc": terms.by_arc,
        "submitted": case.original_dated_on,
        "amended": case.dated_on if case.revision.is_amendment else None,
        "peak_contribution_mw": contribution,
        "firm_service_level_mw": terms.firm_service_level_mw,
        "requested_mw": case.season_terms[season].requested_mw,
        **shown,
        **uplifts.inputs(case),
    }
    with workings.attempt(section=CAPACITY, clause=ACCREDITATION):
        worked = workings.calculate("miso.accreditation", inputs)
        label = "Seasonal Accredited Capacity"
        workings.add(
            Figure.CAPACITY,
            season,
            label=label,
            mw=worked.result["accredited_mw"],
            calculation=worked,
        )


def is_late(case: MisoCase) -> bool:
    """Whether it is capped at its peak contribution (BPM-011 §4.2.7.4 and §4.2.7.6)."""
    cutoff = case.rules.dates["uncapped_submissions_due"]
    late_arc = case.terms.by_arc and not case.terms.firm_service and case.original_dated_on > cutoff
    return late_arc or (case.revision.is_amendment and case.dated_on > cutoff)


def needs_contribution(case: MisoCase) -> bool:
    return case.terms.firm_service or is_late(case)


def stated_figures(case: MisoCase, season: Season) -> dict[str, float]:
    """By key, where the LSE's or the operator's word takes the place of the readings."""
    terms, evidence, found = case.terms, case.part(Evidence), {}
    contribution = case.stated_contributions.get(season)
    if contribution is not None and not (terms.by_arc and terms.firm_service):
        found[PEAK_CONTRIBUTION] = float(contribution)
    decided = _determination(evidence, season)
    if decided and decided.mw is not None:
        found[_test_key(case)] = float(decided.mw)
    return found


def _test_key(case: MisoCase) -> str:
    return measuring.SHORTFALL if case.terms.firm_service else measuring.TESTED


def _determination(evidence: Evidence, season: Season) -> Determination | None:
    test = evidence.test_for(season)
    return evidence.determinations.get(questions.early_subject(test)) if test else None


def _contribution(case: MisoCase, workings: Workings, season: Season) -> float | None:
    terms, by_the_lse = case.terms, stated_figures(case, season).get(PEAK_CONTRIBUTION)
    if not terms.by_arc and (by_the_lse is not None or terms.firm_service or not is_late(case)):
        return by_the_lse
    # For an aggregator it is worked out even where it isn't needed, for the LSE to compare with.
    relied_on = needs_contribution(case) and by_the_lse is None
    with workings.attempt(section=METER_DATA, clause=ARC) if relied_on else suppress(RuleError):
        _from_the_readings(case, workings, season)
    figure = workings.figure(PEAK_CONTRIBUTION, season)
    return figure.mw if figure and by_the_lse is None else by_the_lse


def _from_the_readings(case: MisoCase, workings: Workings, season: Season) -> None:
    peak = coincident_peak(case.year, season)
    inputs: Inputs = {"peak_date": peak.day, "peak_hour_ending": peak.hour_ending}
    windows = list(peak_windows(**inputs, rules=case.rules).values())
    readings = workings.readings(season, Period(windows[0].start, windows[-1].end))
    worked = workings.calculate("miso.peak_contribution", inputs, readings=readings)
    mw = worked.result["peak_contribution_mw"]
    workings.add(
        PEAK_CONTRIBUTION,
        season,
        label="Peak contribution, from the readings",
        mw=mw,
        calculation=worked,
    )


def _shown(evidence: Evidence, workings: Workings, season: Season) -> Inputs | None:
    """What the test, the waiver or the deferral puts in."""
    firm_service = evidence.case.terms.firm_service
    if evidence.route != Route.TEST:
        deferred = evidence.route == Route.DEFERRAL
        if evidence.documented_mw is None and (deferred or not firm_service):
            return None
        route = accreditation.Route.DEFERRAL if deferred else accreditation.Route.WAIVER
        return {"route": route, "documented_mw": evidence.documented_in(season)}
    key = _test_key(evidence.case)
    figure, decided = workings.figure(key, season), _determination(evidence, season)
    if figure is None or (decided and not decided.approved):
        return None
    return {f"{key}_mw": stated_figures(evidence.case, season).get(key, figure.mw)}
