"""The three notices of a test that the operator schedules: its window, its date and its start."""

from datetime import datetime
from typing import Any, NamedTuple

from django.db.models import Q, QuerySet

from core import clock, notices
from markets.models import PlanningYear, Zone
from markets.pjm.models import Commitment
from markets.pjm.queries import rules_for
from participants.models import Organisation
from participants.queries import Ability, members_of
from registrations.models import Registration
from rulebook.periods import HOUR
from rulebook.pjm import calendar, scheduling
from settlements.pjm.models import Test
from settlements.webhooks import operations as webhooks

# So that a short outage doesn't make the date's notice late.
MARGIN = 2 * HOUR


class Stage(NamedTuple):
    name: str
    send_at: datetime
    due_at: datetime
    sent_at: datetime | None

    @property
    def late(self) -> bool:
        return (self.sent_at or clock.now()) > self.due_at


def stages(test: Test) -> list[Stage]:
    if not test.by_operator:
        return []
    rules, found = rules_for(test.delivery_year), []
    if test.notice_on:
        that_day = calendar.whole_day(test.notice_on)
        found.append(Stage("window", that_day.start, that_day.end, test.window_noticed_at))
    date_due_at = scheduling.date_notice_due(test.start, rules)
    return [
        *found,
        Stage("date", date_due_at - MARGIN, date_due_at, test.date_noticed_at),
        Stage(
            "start",
            scheduling.start_notice_due(test.start, rules),
            test.start,
            test.start_noticed_at,
        ),
    ]


def send_due(test: Test) -> None:
    now = clock.now()
    for stage in stages(test):
        if stage.sent_at is None and stage.send_at <= now:
            setattr(test, f"{stage.name}_noticed_at", now)
            test.save(update_fields=[f"{stage.name}_noticed_at"])
            _announce(
                test, stage.name, subject=f"{test}: its {stage.name}", body=f"{test.known_time}."
            )


def cancellation(test: Test) -> None:
    """Nobody hears of one that was never announced."""
    if test.window_noticed_at or test.known_day:
        _announce(test, "cancelled", subject=f"Cancelled: {test}", body=test.cancelled_because)


def providers_in(year: PlanningYear, zone: Zone, product: str) -> QuerySet[Organisation]:
    committed = Commitment.objects.filter(delivery_year=year, zone=zone, product=product)
    registered = Registration.objects.filter(
        planning_year=year, submitted__pjm_terms__zone=zone, submitted__pjm_terms__product=product
    ).exclude(status=Registration.Status.REJECTED)
    return Organisation.objects.filter(
        Q(pk__in=committed.values("provider")) | Q(pk__in=registered.values("organisation"))
    )


def _announce(test: Test, stage: str, *, subject: str, body: str) -> None:
    data: dict[str, Any] = {
        "test": test.pk,
        "zone": test.zone.code,
        "product": test.product,
        "window_opens_on": test.window_opens_on and test.window_opens_on.isoformat(),
        "window_closes_on": test.window_closes_on and test.window_closes_on.isoformat(),
        "day": test.known_day and test.known_day.isoformat(),
        "start": test.known_start and test.known_start.astimezone(calendar.MARKET_ZONE).isoformat(),
    }
    whole_zone = providers_in(test.delivery_year, test.zone, test.product)
    for provider in [test.provider] if test.provider else whole_zone:
        notices.notify(
            members_of(provider, Ability.SUBMIT),
            cause=f"pjm-test:{test.pk}:{stage}",
            subject=subject,
            body=body,
            link=test.get_absolute_url(),
            urgent=True,
        )
        webhooks.announce(provider, kind=f"pjm.test.{stage}", data=data)
