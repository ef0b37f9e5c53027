"""Who sees which events. A participant sees only its own part in one."""

from collections import defaultdict
from collections.abc import Sequence

from django.db.models import Q, QuerySet, Sum
from django.db.models.functions import Coalesce

from accreditation.miso.models import Use
from accreditation.miso.queries import is_operator, theirs
from participants.models import User
from registrations.models import Registration
from settlements.miso.events import areas
from settlements.miso.models import Call, Event, Instruction, Investigation

_OWNER = "revision__registration__organisation"


def calls_visible_to(user: User) -> QuerySet[Call]:
    return Call.objects.filter(theirs(user, _OWNER)).select_related(
        "event",
        _OWNER,
        "revision__registration__resource",
        "instruction",
        "limits",
        "performance",
        "penalty",
    )


def events_visible_to(user: User) -> QuerySet[Event]:
    events = Event.objects.prefetch_related("lbas")
    if is_operator(user):
        return events
    return events.filter(
        Q(pk__in=calls_visible_to(user).values("event"))
        | Q(pk__in=areas.events_around(user).values("pk"))
    )


def instructions_visible_to(user: User) -> QuerySet[Instruction]:
    return Instruction.objects.filter(theirs(user, "organisation")).select_related(
        "event", "organisation"
    )


def investigations_visible_to(user: User) -> QuerySet[Investigation]:
    return (
        Investigation.objects.filter(theirs(user, f"call__{_OWNER}"))
        .select_related("call__event", f"call__{_OWNER}", "call__revision__registration__resource")
        .prefetch_related("call__revision__registration__resource__miso_disqualifications")
    )


def _commitments() -> QuerySet[Use]:
    """Credits that are in a plan, or that cleared."""
    return Use.objects.filter(~Q(kind=Use.Kind.OFFER) | Q(cleared_mw__gt=0), withdrawn=False)


def committed() -> QuerySet[Registration]:
    """Those that can be called."""
    return _in_force(_commitments()).select_related(
        "in_force", "resource", "organisation", "planning_year"
    )


def committed_in(season: str) -> QuerySet[Registration]:
    some = _commitments().alias(used=Coalesce("cleared_mw", "mw")).filter(used__gt=0)
    return _in_force(some.filter(holding__season=season)).select_related("planning_year")


def _in_force(uses: QuerySet[Use]) -> QuerySet[Registration]:
    used = Registration.objects.filter(pk__in=uses.values("holding__registration"))
    return used.exclude(in_force=None)


def committed_visible_to(user: User) -> QuerySet[Registration]:
    return committed().filter(theirs(user, "organisation"))


def committed_mw(registration: Registration) -> defaultdict[str, float]:
    """By season."""
    return committed_mw_of([registration])[registration.pk]


def committed_mw_of(registrations: Sequence[Registration]) -> dict[int, defaultdict[str, float]]:
    found = {each.pk: defaultdict[str, float](float) for each in registrations}
    totals = (
        _commitments()
        .filter(holding__registration__in=found)
        .order_by()
        .values_list("holding__registration", "holding__season")
    )
    for pk, season, mw in totals.annotate(total=Sum(Coalesce("cleared_mw", "mw"))):
        found[pk][season] = float(mw)
    return found
