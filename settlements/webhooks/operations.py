from collections.abc import Mapping
from datetime import datetime, timedelta
from typing import Any

from django.core.exceptions import ValidationError
from django.db import transaction
from django.urls import reverse
from django.utils import timezone

from core import history, jobs, notices
from core.errors import Refused
from core.models import Job
from participants.models import Organisation, User
from participants.queries import Ability, members_of, require
from settlements.models import Delivery, Webhook
from settlements.webhooks import addresses, sending

MOST_WEBHOOKS = 5
# Between one attempt and the next. With the first, that makes eight in about two hours.
WAITS = [timedelta(minutes=2**power) for power in range(7)]


@transaction.atomic
def add(organisation: Organisation, *, by: User, url: str) -> Webhook:
    require(by, Ability.MANAGE, organisation)
    if organisation.webhooks.filter(removed=False).count() >= MOST_WEBHOOKS:
        raise Refused(f"An organisation can have {MOST_WEBHOOKS} webhooks. Remove one first.")
    webhook = Webhook(organisation=organisation, url=url)
    webhook.full_clean()
    try:
        target = addresses.checked(url)
    except addresses.UnreachableError as error:
        raise ValidationError({"url": str(error)}) from error
    webhook.save()
    history.record(
        organisation,
        by=by,
        action="webhook",
        summary=f"Added a webhook to {target.host}.",
        private=True,
    )
    return webhook


@transaction.atomic
def remove(webhook: Webhook, *, by: User) -> None:
    require(by, Ability.MANAGE, webhook.organisation)
    webhook.removed = True
    webhook.save(update_fields=["removed"])
    history.record(
        webhook.organisation,
        by=by,
        action="webhook",
        summary=f"Removed webhook {webhook.pk}.",
        private=True,
    )


@transaction.atomic
def ping(webhook: Webhook, *, by: User) -> Delivery:
    require(by, Ability.MANAGE, webhook.organisation)
    if webhook.deliveries.filter(kind="ping", created_at__gt=timezone.now() - WAITS[0]).exists():
        raise Refused("A test message was sent within the last minute.")
    return _queue(webhook.deliveries.create(kind="ping", data={}))


def announce(organisation: Organisation, *, kind: str, data: Mapping[str, Any]) -> None:
    """Call it in the transaction of the cause."""
    for webhook in organisation.webhooks.filter(removed=False):
        _queue(webhook.deliveries.create(kind=kind, data=data))


@transaction.atomic
def send_due(now: datetime) -> None:
    for delivery in Delivery.objects.filter(due_at__lte=timezone.now()).select_for_update(
        skip_locked=True
    ):
        delivery.due_at = None
        delivery.save(update_fields=["due_at"])
        _queue(delivery)


def attempt(job: Job, *, delivery_id: int) -> None:
    delivery = Delivery.objects.select_related("webhook").get(pk=delivery_id)
    delivery.given_up = delivery.webhook.removed
    if not delivery.given_up:
        delivery.attempts += 1
        try:
            sending.send(delivery)
        except addresses.UnreachableError as error:
            _failed(delivery, str(error))
        else:
            delivery.delivered_at, delivery.error = timezone.now(), ""
    delivery.save()


def _failed(delivery: Delivery, error: str) -> None:
    delivery.error, delivery.given_up = (
        error[:300],
        delivery.kind == "ping" or delivery.attempts > len(WAITS),
    )
    if not delivery.given_up:
        delivery.due_at = timezone.now() + WAITS[delivery.attempts - 1]
    elif delivery.kind != "ping":
        notices.notify(
            members_of(delivery.webhook.organisation, Ability.MANAGE),
            cause=f"delivery:{delivery.pk}",
            subject="A webhook could not be delivered",
            body=f"{error} It was tried {delivery.attempts} times.",
            link=reverse("webhooks"),
        )


def _queue(delivery: Delivery) -> Delivery:
    jobs.enqueue("settlements.webhooks.operations.attempt", delivery_id=delivery.pk)
    return delivery
