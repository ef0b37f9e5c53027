"""What the LBAs and LSEs of an event's area learn of it: totals, and nobody's own figures."""

from typing import Any

from django.db.models import BigIntegerField, OuterRef, Q, QuerySet, Subquery, Sum
from django.db.models.functions import Coalesce

from core import notices
from participants.models import Organisation, User
from participants.queries import members_of, organisation_ids, organisations_of
from registrations.miso.models import LseChange
from settlements.miso.models import Call, CallHour, Event, LseLoad


def events_around(user: User) -> QuerySet[Event]:
    """In an LBA of theirs, or where they served load that day, or serve a resource in it."""
    own = organisations_of(user)
    served = LseLoad.objects.filter(lse__in=own, day=OuterRef("day")).values("lba")
    return Event.objects.filter(
        Q(lbas__organisation__in=own)
        | Q(lbas__in=served)
        | Q(pk__in=_calls().filter(lse__in=own).values("event"))
    )


def reported_mw(event: Event, user: User) -> dict[int, float]:
    """By hour ending: what is reported from their LBAs, or from their customers."""
    own = organisation_ids(user)
    theirs = _calls().filter(
        Q(lse__in=own) | Q(revision__miso_terms__lba__organisation__in=own), event=event
    )
    hours = CallHour.objects.filter(call__in=theirs.values("pk")).values_list("hour_ending")
    return {
        hour: round(mw, 6) for hour, mw in hours.annotate(Sum("target_mw")).order_by("hour_ending")
    }


def tell(event: Event, *, subject: str) -> None:
    lbas = event.lbas.all()
    around = Organisation.objects.filter(
        Q(pk__in=lbas.values("organisation")) | Q(pk__in=_calls().filter(event=event).values("lse"))
    )
    notices.notify(
        {user for organisation in around for user in members_of(organisation)},
        cause=f"event-area:{event.pk}:{event.cancelled}",
        subject=subject,
        body=f"In {', '.join(lba.code for lba in lbas)}. Its page shows the reduction that "
        "participants have reported in your area.",
        link=event.get_absolute_url(),
    )


def _calls() -> QuerySet[Any]:
    """Each with the id of its `lse` on the event's day."""
    changes = LseChange.objects.filter(
        revision=OuterRef("revision"), effective_on__lte=OuterRef("event__day")
    )
    latest = Subquery(changes.order_by("-pk").values("lse")[:1])
    return Call.objects.annotate(
        lse=Coalesce(latest, "revision__miso_terms__lse", output_field=BigIntegerField())
    )
