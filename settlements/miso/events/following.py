"""Settling an event, and settling it again whenever something that it stands on changes."""

from collections.abc import Iterable
from datetime import datetime
from typing import Any

from django.core.exceptions import PermissionDenied, ValidationError
from django.db import transaction
from django.db.models import Q
from django.db.models.signals import post_save
from django.dispatch import receiver

from accreditation.queries import acts_as_operator, require_operator
from core import clock, history, jobs, notices
from core.errors import Refused
from core.models import Job
from core.templatetags.figures import day
from markets.miso.models import MARKET
from markets.miso.queries import rules_for
from metering.signals import readings_changed
from participants.models import User
from participants.queries import Ability, can, members_of
from rulebook import wording
from rulebook.errors import RuleError
from rulebook.miso import calendar
from rulebook.miso.baseline.event import readings_period
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.periods import Period
from settlements import ledger
from settlements.miso.consequences import operations as consequences
from settlements.miso.events import measuring, pricing
from settlements.miso.events.operations import locked
from settlements.miso.models import Call, Event
from settlements.models import Line
from testing.miso.models import DeferredTest


def settle(job: Job, *, event_id: int) -> None:
    """Money is posted only when every penalty is known, so that all that is charged is shared."""
    with locked(Event(pk=event_id)) as event:
        if event.job and event.job.pk > job.pk and not event.job.finished:
            return  # a later job is waiting, and will see all that this one would
        calls, problems = (
            list(
                event.calls.select_related(
                    "revision__registration__resource",
                    "revision__registration__organisation",
                    "instruction",
                )
            ),
            [],
        )
        for done, call in enumerate(calls, start=1):
            call.event, call.penalty = event, None
            measuring.measure(call)
            problems += _price(call)
            jobs.report_progress(job, done / len(calls))
        if any(call.outcome == Call.Outcome.NO_DATA for call in calls):
            problems.append(f"Meter data is still to come, until {day(event.data_due_on)}.")
        if event.is_emergency and not problems:
            try:
                _tell_of(
                    ledger.settle(MARKET, f"event:{event.pk}", pricing.entries(event, calls)), event
                )
            except RuleError as error:
                problems.append(str(error))
        for call in sorted(calls, key=lambda each: each.revision.registration_id):
            _ask_for_data(call)
            consequences.follow(call)
        event.problems = list(dict.fromkeys(problems))
        event.settled_at = event.settled_at if problems else clock.now()
        event.save(update_fields=["problems", "settled_at"])


def queue(events: Iterable[Event]) -> None:
    """Those that are over. Call it in the transaction of the cause."""
    for event in sorted(events, key=lambda each: each.pk):
        if event.is_over:
            event.job = jobs.enqueue("settlements.miso.events.following.settle", event_id=event.pk)
            event.save(update_fields=["job"])


@transaction.atomic
def follow_the_clock(now: datetime) -> None:
    """Once when an event ends, and once more when its data is overdue."""
    today = calendar.market_day(now)
    due = Q(data_asked=False, day__lte=today) | Q(data_closed=False, data_due_on__lt=today)
    for event in Event.objects.filter(due, cancelled=False).select_for_update(
        skip_locked=True, no_key=True
    ):
        if event.is_over:
            event.data_asked, event.data_closed = True, event.data_due_on < today
            event.save(update_fields=["data_asked", "data_closed"])
            queue([event])


@receiver(readings_changed)
def follow_readings(meter_ids: Iterable[int], period: Period, **kwargs: Any) -> None:
    calls = Call.objects.filter(
        revision__assets__meter__in=list(meter_ids),
        event__day__gte=calendar.market_day(period.start),
    )
    events = Event.objects.filter(pk__in=calls.values("event")).select_related("planning_year")
    queue(
        each
        for each in events
        if period.overlaps(
            readings_period(event_date=each.day, rules=rules_for(each.planning_year))
        )
    )


@receiver(post_save, sender=DeferredTest)
def follow_deferred_test(instance: DeferredTest, **kwargs: Any) -> None:
    """Rejecting one leaves its seasons untested, which triples their penalties."""
    if instance.state == DeferredTest.State.REJECTED:
        calls = Call.objects.filter(revision__registration=instance.revision.registration_id)
        queue(Event.objects.filter(pk__in=calls.values("event")))


@transaction.atomic
def settle_again(event: Event, *, by: User) -> None:
    require_operator(by, MARKET)
    if not event.is_over:
        raise Refused("It can be settled once it is over.")
    queue([event])


def confirms_inputs(call: Call, user: User) -> bool:
    """Nobody confirms their own organisation's."""
    return acts_as_operator(user, MARKET) and not can(user, Ability.VIEW, call.organisation)


def may_give_inputs(call: Call, user: User) -> bool:
    in_time = clock.today(MARKET_ZONE) <= call.event.data_due_on
    return confirms_inputs(call, user) or (in_time and can(user, Ability.SUBMIT, call.organisation))


def require_may_give_inputs(call: Call, by: User) -> None:
    if not may_give_inputs(call, by):
        raise PermissionDenied(
            "That is for the participant's submitters until the data is due, and for the operator."
        )


@transaction.atomic
def give_inputs(call: Call, *, by: User, **inputs: Any) -> None:
    """What its method needs besides readings. The operator's giving them confirms them."""
    require_may_give_inputs(call, by)
    asked = measuring.asked(call)
    if not asked or set(inputs) != set(asked):
        raise ValidationError(f"Its method takes {', '.join(asked) or 'nothing but readings'}.")
    with locked(call.event):
        call.method_inputs, call.inputs_confirmed = inputs, confirms_inputs(call, by)
        call.save(update_fields=["method_inputs", "inputs_confirmed"])
        did = "Confirmed these inputs" if call.inputs_confirmed else "Gave its method these inputs"
        history.record(call, by=by, action="inputs", summary=f"{did}: {inputs}")
        queue([call.event])


def _price(call: Call) -> list[str]:
    if call.event.is_emergency and call.shortfall_mwh:
        try:
            call.penalty = pricing.penalty(call)
        except RuleError as error:
            return [str(error)]
        call.save(update_fields=["penalty"])
    return []


def _ask_for_data(call: Call) -> None:
    if call.outcome == Call.Outcome.NO_DATA:
        notices.notify(
            members_of(call.organisation, Ability.SUBMIT),
            cause=f"event-data:{call.pk}",
            subject=f"Meter data for {call} is due by {day(call.event.data_due_on)}",
            body=f"For the {call.event}. {call.problem} After that day, what is missing counts as "
            "no reduction.",
            link=call.get_absolute_url(),
        )


def _tell_of(lines: list[Line], event: Event) -> None:
    for line in lines:
        if line.organisation:
            notices.notify(
                members_of(line.organisation, Ability.SUBMIT),
                cause=f"line:{line.pk}",
                subject=f"{line.label} of {wording.dollars(line.amount)} for the {event}",
                body=line.description,
                link=line.get_absolute_url(),
            )
