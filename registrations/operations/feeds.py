from django.db import transaction

from participants.models import User
from registrations.models import CalendarFeed
from registrations.models.feed import new_secret


@transaction.atomic
def issue(user: User) -> CalendarFeed:
    """A new address. The old one stops working."""
    feed, _ = CalendarFeed.objects.update_or_create(user=user, defaults={"secret": new_secret()})
    return feed
