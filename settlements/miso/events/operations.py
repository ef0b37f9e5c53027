"""Declaring an event, instructing participants, and their answers."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction

from accreditation.queries import require_operator
from core import clock, history, mail, notices
from core.errors import Conflict, Refused
from markets.miso.models import MARKET, LocalBalancingAuthority
from markets.miso.queries import rules_for
from markets.models import PlanningYear
from participants.models import Organisation, User
from participants.queries import Ability, members_of, require
from registrations.miso.programme import LMR
from registrations.models import Registration
from rulebook import periods, wording
from rulebook.quantities import at_least
from settlements import ledger
from settlements.miso import queries
from settlements.miso.availability import standing
from settlements.miso.availability.operations import MOST_MW
from settlements.miso.events import areas, calls
from settlements.miso.models import Call, CallHour, Event, Instruction
from settlements.webhooks.operations import announce


@transaction.atomic
def declare(
    *, by: User, day: date, lbas: Collection[LocalBalancingAuthority], **fields: Any
) -> Event:
    """Every committed resource in those LBAs is in it, with its availability as it stands now."""
    require_operator(by, MARKET)
    year = PlanningYear.objects.filter(
        market=MARKET, start_year=periods.PlanningYear.containing(day).start_year
    ).first()
    if year is None or not lbas:
        raise ValidationError(
            "Choose a day of a planning year that is set up, and at least one LBA."
        )
    due = day + rules_for(year).event_data_days.value * periods.DAY
    event = Event(planning_year=year, day=day, declared_by=by, data_due_on=due, **fields)
    event.full_clean()
    if event.last_hour < event.first_hour or not event.is_ahead:
        raise ValidationError(
            "It must start in the future, and its last hour can't come before its first."
        )
    ledger.lock(f"declaring:{day}")
    overlapping = Event.objects.filter(
        day=day,
        cancelled=False,
        lbas__in=lbas,
        first_hour__lte=event.last_hour,
        last_hour__gte=event.first_hour,
    )
    if other := overlapping.first():
        raise Conflict(f"The {other} already covers some of those hours in one of those LBAs.")
    event.save()
    event.lbas.set(lbas)
    for registration in (
        queries.committed()
        .filter(planning_year=year, in_force__miso_terms__lba__in=lbas)
        .order_by("name", "pk")
    ):
        _call(event, registration)
    history.record(event, by=by, action="declare", summary=f"Declared the {event}.")
    areas.tell(event, subject=f"In your area: the {event}")
    return event


def instruct(event: Event, *, by: User, mw: Mapping[Organisation, Decimal]) -> list[Instruction]:
    require_operator(by, MARKET)
    with locked(event) as fresh:
        _require_ahead(fresh)
        issued = [
            _instruct(fresh, organisation, amount, by=by)
            for organisation, amount in mw.items()
            if amount
        ]
        if not issued:
            raise Refused("Give an amount for at least one participant.")
    return issued


def cancel(event: Event, *, by: User) -> None:
    require_operator(by, MARKET)
    with locked(event) as fresh:
        _require_ahead(fresh)
        fresh.cancelled = True
        fresh.save(update_fields=["cancelled"])
        fresh.calls.update(outcome=Call.Outcome.NOT_CALLED)
        history.record(fresh, by=by, action="cancel", summary="Cancelled it.")
        areas.tell(fresh, subject=f"Called off in your area: the {fresh}")
        for instruction in fresh.instructions.all():
            _tell(
                instruction,
                "instruction.cancelled",
                f"Cancelled: the {fresh}",
                "You needn't reduce.",
            )
    event.refresh_from_db()


def acknowledge(instruction: Instruction, *, by: User) -> None:
    require(by, Ability.SUBMIT, instruction.organisation)
    with locked(instruction.event):
        if Instruction.objects.filter(pk=instruction.pk, acknowledged_at=None).update(
            acknowledged_at=clock.now()
        ):
            history.record(instruction, by=by, action="acknowledge", summary="Acknowledged it.")
    instruction.refresh_from_db()


def report(instruction: Instruction, *, by: User, targets: Mapping[int, Sequence[float]]) -> None:
    """By call's id, the MW that it will deliver each hour. Replaceable until the start."""
    require(by, Ability.SUBMIT, instruction.organisation)
    with locked(instruction.event) as event:
        _require_ahead(event)
        own = {call.pk: call for call in instruction.calls.prefetch_related("hours")}
        if not targets.keys() <= own.keys() or any(
            len(each) != len(event.hours) or not all(0 <= mw <= MOST_MW for mw in each)
            for each in targets.values()
        ):
            raise ValidationError(
                f"Give {wording.count(len(event.hours), 'figure')} of 0 or more for each of your "
                "resources that will deliver."
            )
        hours = []
        for pk, call in own.items():
            for hour, mw in zip(
                call.hours.all(), targets.get(pk) or [0] * len(event.hours), strict=True
            ):
                hour.target_mw = round(float(mw), 6)
                hours.append(hour)
        _require_enough(instruction, hours)
        CallHour.objects.bulk_update(hours, ["target_mw"], batch_size=1000)
        acknowledge(instruction, by=by)
        instruction.reported_at = clock.now()
        instruction.save(update_fields=["reported_at"])
        said = "; ".join(
            f"{own[pk]} {', '.join(map(wording.number, mw))}" for pk, mw in targets.items()
        )
        history.record(
            instruction, by=by, action="report", summary=f"Reported in advance, in MW: {said}."
        )


@contextmanager
def locked(event: Event) -> Iterator[Event]:
    with transaction.atomic():
        yield Event.objects.select_for_update(no_key=True).get(pk=event.pk)


def _call(event: Event, registration: Registration) -> None:
    assert registration.in_force
    limits, stated = (
        calls.limits(event, LMR.case(registration.in_force)),
        standing.on(registration, event.day),
    )
    call = event.calls.create(revision=registration.in_force, limits=limits)
    CallHour.objects.bulk_create(
        CallHour(
            call=call,
            hour_ending=hour,
            available_mw=stated.available_mw[hour - 1],
            self_scheduled_mw=stated.self_scheduled_mw[hour - 1],
            required=required,
        )
        for hour, required in zip(event.hours, limits.result["required"], strict=True)
    )


def _instruct(event: Event, organisation: Organisation, mw: Decimal, *, by: User) -> Instruction:
    theirs = event.calls.filter(revision__registration__organisation=organisation)
    if event.instructions.filter(organisation=organisation).exists():
        raise Conflict(f"{organisation} has already been instructed.")
    most, _ = calls.by_participant(event).get(organisation, (0, 0))
    if not (mw > 0 and at_least(most, float(mw))):
        raise Refused(f"{organisation} has at most {wording.mw(most)} available in this event.")
    instruction = event.instructions.create(organisation=organisation, mw=mw)
    for call in theirs:  # their notice runs from now, not from the declaration
        call.instruction, call.limits = instruction, calls.limits(event, LMR.case(call.revision))
        call.save(update_fields=["instruction", "limits"])
        for hour, required in zip(event.hours, call.limits.result["required"], strict=True):
            call.hours.filter(hour_ending=hour).update(required=required)
    history.record(instruction, by=by, action="instruct", summary=f"Instructed {wording.mw(mw)}.")
    body = (
        "Report which resources will deliver before it starts. With no advance report, the whole "
        "instruction is penalised."
    )
    _tell(
        instruction,
        "instruction.issued",
        f"Reduce {wording.mw(mw)} in the {event}",
        f"{body} {event.note}".strip(),
    )
    return instruction


def _require_ahead(event: Event) -> None:
    if not event.is_ahead:
        raise Conflict(f"The {event} has begun, or was cancelled.")


def _require_enough(instruction: Instruction, hours: list[CallHour]) -> None:
    """Otherwise a token report would escape the penalty for making none."""
    faults = []
    for ending, needed in calls.binding_mw(instruction).items():
        reported = sum(
            hour.target_mw for hour in hours if hour.hour_ending == ending and hour.required
        )
        if not at_least(reported, needed):
            faults.append(
                f"Hour ending {ending} has {wording.mw(reported)} of {wording.mw(needed)}."
            )
    if faults:
        raise Refused(
            "The report must cover the instruction, from resources that must respond.",
            problems=faults,
        )


def _tell(instruction: Instruction, kind: str, subject: str, body: str) -> None:
    event = instruction.event
    people = members_of(instruction.organisation, Ability.SUBMIT)
    notices.notify(
        people,
        cause=f"{kind}:{instruction.pk}",
        subject=subject,
        body=body,
        link=event.get_absolute_url(),
        urgent=True,
    )
    data = {
        "instruction": instruction.pk,
        "event": event.pk,
        "kind": event.kind,
        "start": event.start.isoformat(),
        "end": event.end.isoformat(),
        "mw": float(instruction.mw),
        "lbas": [lba.code for lba in event.lbas.all()],
        "url": mail.absolute(event.get_absolute_url()),
    }
    announce(instruction.organisation, kind=kind, data=data)
