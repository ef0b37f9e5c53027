"""What one resource did in an event, by its registered method."""

from datetime import datetime
from typing import Any

from core import calculations
from metering import blocks
from registrations.miso.case import MisoCase
from registrations.miso.models import Terms
from registrations.miso.programme import LMR
from registrations.models import Review
from rulebook.errors import RuleError
from rulebook.miso import calendar
from rulebook.miso.baseline.event import readings_period
from rulebook.periods import HOUR, Period
from rulebook.quantities import tidy
from settlements.miso.events import calls
from settlements.miso.events.wording import hours_ending
from settlements.miso.models import Call, CallHour
from testing.miso.evidence import Evidence

Method, Outcome = Terms.Method, Call.Outcome

# What each method needs from the participant besides readings.
ASKED: dict[str, list[str]] = {
    Method.WEATHER_SENSITIVE: ["temperatures"],
    Method.DIRECT_LOAD_CONTROL: ["enrolled_units"],
    Method.CUSTOM: ["custom_mw"],
}


def measure(call: Call) -> None:
    """Sets the call's outcome and figures, and saves them. Its penalty is worked out apart."""
    case, hours = LMR.case(call.revision), list(call.hours.all())
    call.baseline = call.performance = None
    call.problem = ""
    for hour in hours:
        hour.baseline_mw = hour.load_mw = hour.shortfall_mw = None
    call.outcome = _outcome(call, case, hours)
    CallHour.objects.bulk_update(hours, ["baseline_mw", "load_mw", "shortfall_mw"])
    call.save()


def _outcome(call: Call, case: MisoCase, hours: list[CallHour]) -> str:
    event, instruction = call.event, call.instruction
    if not any(hour.available_mw or hour.self_scheduled_mw or hour.target_mw for hour in hours):
        return (
            Outcome.UNAVAILABLE
            if event.is_emergency and any(hour.required for hour in hours)
            else Outcome.NOT_CALLED
        )
    if instruction is None:
        return Outcome.NOT_CALLED
    if instruction.reported_at is None:
        owed, binding = (
            calls.owed_mw(instruction.calls.prefetch_related("hours")),
            calls.binding_mw(instruction),
        )
        shares = {
            hour: {
                "instructed_mw": round(
                    binding[hour.hour_ending] * hour.owed_mw / owed[hour.hour_ending], 6
                )
            }
            for hour in hours
            if hour.owed_mw
        }
        return (
            Outcome.UNREPORTED
            if _judge(call, case, shares, advance_reported=False)
            else Outcome.NOT_CALLED
        )
    if not any(hour.target_mw for hour in hours):
        return Outcome.NOT_CALLED
    _read(call, case, hours)
    held_to = [hour for hour in hours if hour.target_mw and hour.required]
    if any(hour.load_mw is None for hour in held_to) and case.today <= event.data_due_on:
        return Outcome.NO_DATA
    if _judge(
        call, case, {hour: _delivered(case, hour) for hour in held_to}, advance_reported=True
    ):
        return Outcome.SHORT
    if not held_to:
        return Outcome.NOT_CALLED
    return Outcome.NO_REDUCTION if _was_already_down(call, case, held_to) else Outcome.MET


def _read(call: Call, case: MisoCase, hours: list[CallHour]) -> None:
    event, meters = call.event, case.meters_in(call.event.season)
    if blocks.uploaded_in_advance(meters, Period(event.start, event.end)):
        call.problem = (
            "Its readings were uploaded before they were taken. Upload what the meter recorded."
        )
        return
    readings = blocks.pin(meters, readings_period(event_date=event.day, rules=case.rules))
    inputs = {
        "planning_year": str(case.year),
        "event_date": event.day,
        "hours_ending": list(event.hours),
        **_by_method(call, case),
    }
    try:
        worked = calculations.work_out(
            "miso.baseline", inputs, overrides=case.overrides, readings=readings, load=blocks.loads
        )
    except RuleError as error:
        call.problem = str(error)
        return
    call.baseline = calculations.stored(worked)
    for hour, baseline_mw, load_mw in zip(
        hours, worked.result["baseline_mw"], worked.result["metered_mw"], strict=True
    ):
        hour.baseline_mw, hour.load_mw = baseline_mw, load_mw
    if missing := [hour.hour_ending for hour in hours if hour.load_mw is None]:
        call.problem = f"Some of its meters have no complete readings for {hours_ending(missing)}."


def _by_method(call: Call, case: MisoCase) -> dict[str, Any]:
    terms, event = case.terms, call.event
    test = case.part(Evidence).test_for(event.season)
    earlier = (
        calls.deployments(case)
        .filter(event__day__lt=event.day)
        .values_list("event__day", flat=True)
    )
    by_days: dict[str, Any] = {"earlier_events": sorted(set(earlier))}
    match terms.method:
        case Method.FIRM_SERVICE_LEVEL:
            return {
                "method": "firm_service_level",
                "firm_service_level_mw": terms.firm_service_level_mw,
            }
        case Method.METER_BEFORE:
            return {"method": "meter_before", "start": _before(call, case)}
        case Method.CUSTOM:
            approval = call.revision.reviews.get(outcome=Review.Outcome.ACCREDITED).answered_at
            return {
                "method": "custom",
                "custom_approved": approval and calendar.market_day(approval),
                **call.method_inputs,
            }
        case Method.DIRECT_LOAD_CONTROL:
            return {
                "method": "direct_load_control",
                "enrolled_units": test and test.enrolled_units,
                **by_days,
                **call.method_inputs,
            }
        case Method.WEATHER_SENSITIVE:
            return {
                "adjustment": "weather_sensitive",
                "mw_per_degree": test and test.mw_per_degree,
                **by_days,
                **call.method_inputs,
            }
        case Method.MULTIPLICATIVE:
            return {"adjustment": "multiplicative", **by_days}
    return by_days


def _before(call: Call, case: MisoCase) -> datetime:
    """When it would begin to reduce: its notification time before the start, or once told."""
    assert call.instruction
    lead = max(float(case.terms.notification_hours or 0), 1 / 60) * HOUR
    return max(call.event.start - lead, call.instruction.issued_at).replace(second=0, microsecond=0)


def _delivered(case: MisoCase, hour: CallHour) -> dict[str, Any]:
    if hour.load_mw is None or hour.baseline_mw is None:
        return {"target_mw": hour.target_mw, "no_data": True}
    shown = (
        {"load_mw": hour.load_mw}
        if case.terms.firm_service
        else {"reduction_mw": tidy(hour.baseline_mw - hour.load_mw)}
    )
    return {"target_mw": hour.target_mw, **shown}


def _judge(
    call: Call, case: MisoCase, given: dict[CallHour, dict[str, Any]], *, advance_reported: bool
) -> bool:
    """Whether it fell short in any of these hours."""
    if not given:
        return False
    inputs = {
        "planning_year": str(case.year),
        "hours": [{"hour_ending": hour.hour_ending, **figures} for hour, figures in given.items()],
        "advance_reported": advance_reported,
        "firm_service_level_mw": case.terms.firm_service_level_mw,
    }
    call.performance = calculations.stored(
        calculations.work_out("miso.event_performance", inputs, overrides=case.overrides)
    )
    for hour, mw in zip(given, call.performance.result["shortfall_mw"], strict=True):
        hour.shortfall_mw = mw
    return bool(call.performance.result["shortfall_mwh"])


def _was_already_down(call: Call, case: MisoCase, hours: list[CallHour]) -> bool:
    """A firm service level must still show a reduction, unless it was self-scheduled."""
    if not case.terms.firm_service or any(hour.self_scheduled_mw for hour in hours):
        return False
    assert call.instruction
    told = call.instruction.issued_at.replace(minute=0, second=0, microsecond=0)
    since = Period(told - HOUR, call.event.start)
    before = blocks.total(case.meters_in(call.event.season), since).hourly(since.start, since.end)
    # Without those readings nothing can be said, and NaN compares as false.
    return bool(before.max() <= float(case.terms.firm_service_level_mw or 0))
