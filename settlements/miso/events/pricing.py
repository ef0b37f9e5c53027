"""An Emergency's penalties, and how their revenue is shared."""

from decimal import Decimal

from django.db.models import Sum

from core import calculations
from core.models import Calculation
from markets.miso.models import MARKET
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from rulebook.errors import RuleError
from settlements import ledger
from settlements.miso.events.wording import hours_ending
from settlements.miso.models import Call, Event, LseLoad, RsgRate
from settlements.models import DayPrices
from testing.miso import deferrals
from testing.miso.evidence import Evidence, Route

PENALTY, SHARE = "Penalty", "Share of penalties"


def penalty(call: Call) -> Calculation:
    """A missing price is an error that names it."""
    assert call.performance
    case, event, given = LMR.case(call.revision), call.event, call.performance.inputs
    assert case.terms.cpnode
    node = case.terms.cpnode.name
    prices = DayPrices.objects.filter(market=MARKET, day=event.day, node=node.upper()).first()
    lmp = {
        hour: price
        for hour, price in enumerate(prices.lmp if prices else [], start=1)
        if price is not None
    }
    rsg = dict(RsgRate.objects.filter(day=event.day).values_list("hour_ending", "rate"))
    needed = [hour["hour_ending"] for hour in given["hours"]]
    faults = [
        f"There is no {what} for {hours_ending(missing)} on {event.day}."
        for what, known in [(f"real-time LMP at {node}", lmp), ("RSG rate", rsg)]
        if (missing := tuple(hour for hour in needed if hour not in known))
    ]
    if faults:
        raise RuleError(" ".join(faults))
    inputs = given | {
        "hours": [
            hour | {"lmp": lmp[hour["hour_ending"]], "rsg_rate": rsg[hour["hour_ending"]]}
            for hour in given["hours"]
        ],
        "test_opt_out": case.part(Evidence).route == Route.CREDIT_WAIVER,
        "deficiency_mw": _deficiency_mw(case, event),
    }
    return calculations.stored(
        calculations.work_out("miso.event_penalty", inputs, overrides=case.overrides)
    )


def entries(event: Event, calls: list[Call]) -> list[ledger.Entry]:
    charges = [
        ledger.Entry(
            key=f"penalty:{call.pk}",
            organisation_id=call.organisation.pk,
            amount=-(call.penalty_dollars or Decimal(0)),
            kind=PENALTY,
            day=event.day,
            description=f"{call.revision.registration.resource.unique_name} in the {event}",
            calculation=call.penalty or call.performance,
        )
        for call in calls
        if call.performance
    ]
    revenue = -sum((charge.amount for charge in charges), Decimal(0))
    return [*charges, *(_shares(event, revenue) if revenue else [])]


def _shares(event: Event, revenue: Decimal) -> list[ledger.Entry]:
    """By each LSE's load in the event's LBAs, over its hours."""
    loads = LseLoad.objects.filter(
        day=event.day, hour_ending__in=event.hours, lba__in=event.lbas.all()
    )
    _require_whole(event, set(loads.values_list("lba__code", "lse__name", "hour_ending")))
    totals = list(loads.order_by("lse__name").values_list("lse", "lse__name").annotate(Sum("mw")))
    if not any(mwh for *_, mwh in totals):
        raise RuleError(
            f"Every LSE's load on {event.day} is zero, so there is nothing to share by."
        )
    inputs = {"amount": str(revenue), "weights": {name: mwh for _, name, mwh in totals}}
    split = calculations.work_out("pro_rata", inputs, overrides={})
    return [
        ledger.Entry(
            key="share",
            organisation_id=pk,
            amount=Decimal(split.result["shares"][name]),
            kind=SHARE,
            day=event.day,
            description=f"By your load in MWh in the {event}",
            calculation=split,
            party=name,
        )
        for pk, name, _ in totals
    ]


def _require_whole(event: Event, held: set[tuple[str, str, int]]) -> None:
    faults = []
    for lba in event.lbas.all():
        names = sorted({name for code, name, _ in held if code == lba.code})
        if not names:
            faults.append(f"There are no LSE loads for {lba.code} on {event.day}.")
        for name in names:
            if missing := tuple(hour for hour in event.hours if (lba.code, name, hour) not in held):
                faults.append(f"{name} has no load in {lba.code} for {hours_ending(missing)}.")
    if faults:
        raise RuleError(" ".join(faults))


def _deficiency_mw(case: MisoCase, event: Event) -> float:
    return next(
        (due.deficiency_mw for due in deferrals.schedule(case) if due.season == event.season), 0.0
    )
