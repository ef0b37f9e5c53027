"""PRD's performance in assessment intervals (N) and, before 2022/23, in Emergencies (J and K)."""

from collections.abc import Iterator
from datetime import datetime
from decimal import Decimal
from typing import Any

from accreditation.pjm.positions import Position
from registrations.pjm.case import CustomersCase
from registrations.pjm.timeline import Timeline
from rulebook import wording
from rulebook.periods import HOUR, Season
from rulebook.pjm import calendar
from rulebook.pjm.prd.assessment import measured_intervals
from rulebook.pjm.products import Product
from rulebook.quantities import ZERO, exact
from settlements import ledger
from settlements.pjm import kinds, measuring
from settlements.pjm.books import Books
from settlements.pjm.models import Event, Performance
from settlements.pjm.postings import prices


def settle(books: Books, position: Position) -> None:
    events = Event.objects.filter(delivery_year=books.year, zone=position.zone)
    charged_mw: Decimal | None = ZERO
    for event in events.exclude(kind=Event.Kind.DISPATCH).order_by("start"):
        scope, before_mw = f"event:{event.pk}:{position.provider.pk}", charged_mw
        if not event.is_over:
            books.post(scope, [])
        elif event.kind == Event.Kind.ASSESSMENT:
            with books.holding():
                books.post(scope, _assess(books, position, event))
        else:
            # Each Emergency is charged for its increment, so none is until those before it are.
            charged_mw = None
            with books.holding():
                called = _measure_emergency(books, position, event)
                if before_mw is not None and all(each.calculation for each in called.values()):
                    entries = list(_emergency_charge(books, position, event, called, before_mw))
                    books.post(scope, entries)
                    charged_mw = before_mw + sum(
                        (
                            exact(each.calculation.result["charged_mw"])
                            for each in entries
                            if each.calculation
                        ),
                        ZERO,
                    )


def _performances(
    position: Position, event: Event, cases: list[CustomersCase]
) -> dict[CustomersCase, Performance]:
    """Each of the cases was held to the event, and so needs no test. No other was."""
    held = event.performances.filter(registration__organisation=position.provider)
    held.exclude(registration__in=[case.registration for case in cases]).delete()
    return {
        case: event.performances.get_or_create(
            registration=case.registration, defaults={"revision": case.revision, "exempts": True}
        )[0]
        for case in cases
    }


def _registered(timeline: Timeline, event: Event) -> list[CustomersCase]:
    return [case for case in timeline.at(event.start) if case.value_mw()]


def _assess(books: Books, position: Position, event: Event) -> list[ledger.Entry]:
    lmp = {
        case: prices.during(event.period, case.terms.substation)
        for case in _registered(position.timeline, event)
    }
    reached = [case for case in lmp if _measured(books, case, event, lmp[case])]
    entries, registered_mw = [], sum((case.value_mw() for case in lmp), ZERO)
    for case, performance in _performances(position, event, reached).items():
        level = books.level(position, event.day)
        inputs = {
            "start": event.start,
            "lmp": lmp[case],
            "lowest_curve_price": case.curve[0].price,
            "peak_load_contribution_mw": case.peak_load_mw(Season.SUMMER),
            "loss_factor": case.loss_factor,
            "expected_mw": round(
                case.value_mw() * min(level.committed_mw / registered_mw, Decimal(1)), 9
            ),
            "charge_rate": books.zone(position.zone).need("non_performance_rate"),
            "automation_exception": case.terms.automation_exception,
        }
        if others := _measured_in_other_runs(books, case, event):
            inputs["also_measured"] = others
        measuring.measure(books, performance, case, rule="pjm.prd_assessment", inputs=inputs)
        if performance.charge:
            entries.append(
                ledger.Entry(
                    key=str(case.registration.pk),
                    organisation_id=position.provider.pk,
                    amount=-performance.charge,
                    kind=kinds.NON_PERFORMANCE,
                    day=event.day,
                    description=f"{case.revision.name} in the {event}",
                    calculation=performance.calculation,
                )
            )
    return entries


def _measured(
    books: Books, case: CustomersCase, event: Event, lmp: list[Decimal]
) -> list[datetime]:
    return measured_intervals(
        event.start,
        lmp,
        lowest_price=case.curve[0].price,
        excepted=case.terms.automation_exception,
        rules=books.rules,
    )


def _measured_in_other_runs(books: Books, case: CustomersCase, event: Event) -> list[datetime]:
    """An hourly reading is spread over every interval measured in its hour, whichever run."""
    hours = calendar.clock_hours(event.period)
    others = Event.objects.filter(
        zone=event.zone_id, kind=event.kind, start__lt=hours.end, end__gt=hours.start
    )
    return [
        at
        for other in others.exclude(pk=event.pk).order_by("start")
        if other.is_over
        for at in _measured(books, case, other, prices.during(other.period, case.terms.substation))
        if at in hours
    ]


def _reached(timeline: Timeline, event: Event) -> list[CustomersCase]:
    """Those whose price at their service level is at or below the Emergency's highest LMP."""
    return [
        case
        for case in _registered(timeline, event)
        if _price_at_level(case) <= max(prices.during(event.period, case.terms.substation))
    ]


def _price_at_level(case: CustomersCase) -> Decimal:
    at_level = (point for point in case.curve if point.mw <= case.totals["service_level_mw"])
    return next(at_level, case.curve[-1]).price


def _measure_emergency(
    books: Books, position: Position, event: Event
) -> dict[CustomersCase, Performance]:
    called = _performances(position, event, _reached(position.timeline, event))
    for case, performance in called.items():
        measuring.reduction(books, performance, case, Season.SUMMER, notified_at=event.start)
    return called


def _emergency_charge(
    books: Books,
    position: Position,
    event: Event,
    called: dict[CustomersCase, Performance],
    earlier_mw: Decimal,
) -> Iterator[ledger.Entry]:
    level = books.level(position, event.day)
    if not (called and level.committed_mw):
        return
    loads = [each.calculation.result for each in called.values() if each.calculation]
    in_zone = Timeline.of(books.year, pjm_terms__zone=position.zone, pjm_terms__product=Product.PRD)
    everyone = _reached(in_zone, event)
    after = [each["load_after_notice_mw"] for each in loads]
    inputs: dict[str, Any] = {
        "hours": [
            {
                "hour_ending": calendar.hours_into_its_day(start) + 1,
                "load_mw": sum((exact(each["hourly_load_mw"][number]) for each in loads), ZERO),
                "zone": books.zone_hour(position.zone, start, everyone),
                "whole": event.start <= start and start + HOUR <= event.end,
            }
            for number, start in enumerate(
                calendar.starts(calendar.clock_hours(event.period), HOUR)
            )
        ],
        "service_level_mw": sum((case.totals["service_level_mw"] for case in called), ZERO),
        "load_after_notice_mw": None if None in after else sum(map(exact, after), ZERO),
        "registration_shortfall_mw": level.shortfall_mw,
        "earlier_shortfall_mw": earlier_mw,
        "forecast_pool_requirement": books.figures.need("forecast_pool_requirement"),
        "price": books.zone(position.zone).need("final_price"),
        "weighted_price": books.weighting(position.zone, level),
    }
    worked = books.work_out("pjm.prd_emergency_charge", inputs)
    yield ledger.Entry(
        key="charge",
        organisation_id=position.provider.pk,
        amount=-Decimal(worked.result["charge"]),
        kind=kinds.PRD_EMERGENCY,
        day=event.day,
        description=f"{wording.mw(worked.result['charged_mw'])} short in the {event}",
        calculation=worked,
    )
