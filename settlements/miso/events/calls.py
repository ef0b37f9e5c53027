"""What an event asks of each resource."""

from collections import defaultdict
from collections.abc import Iterable, Sequence

from django.db.models import Q, QuerySet, Sum

from core import calculations, clock
from core.models import Calculation
from participants.models import Organisation
from registrations.miso.case import MisoCase
from rulebook.periods import HOUR
from rulebook.quantities import tidy
from settlements.miso import queries
from settlements.miso.availability import standing
from settlements.miso.models import Call, CallHour, Event, Instruction


def limits(event: Event, case: MisoCase) -> Calculation:
    """Stored, with the notice that an instruction given now would leave."""
    registration, year = case.registration, case.year.period
    in_season = deployments(case).filter(
        event__kind=Event.Kind.EMERGENCY, event__day__gte=year.first_day_of(event.season)
    )
    terms = case.season_terms.get(event.season)
    inputs = {
        "planning_year": str(year),
        "event_hours": len(event.hours),
        "notice_hours": round((event.start - clock.now()) / HOUR, 4),
        "notification_hours": case.terms.notification_hours,
        "duration_hours": case.terms.duration_hours,
        "in_period": bool(queries.committed_mw(registration)[event.season]),
        "deployments_used": in_season.filter(
            Q(event__day__lt=event.day)
            | Q(event__day=event.day, event__first_hour__lt=event.first_hour)
        ).count(),
        "interruptions": terms.interruptions or 0 if terms else 0,
        "availability_stated": standing.has_stated_any(registration, event.season),
    }
    return calculations.stored(
        calculations.work_out("miso.call_limits", inputs, overrides=case.overrides)
    )


def deployments(case: MisoCase) -> QuerySet[Call]:
    """The resource's calls in which it was reported to deliver, in any year."""
    reported = Call.objects.filter(
        revision__registration__resource=case.registration.resource_id, event__cancelled=False
    )
    return reported.filter(pk__in=CallHour.objects.filter(target_mw__gt=0).values("call"))


def owed_mw(calls: Iterable[Call]) -> dict[int, float]:
    """By hour ending: what these resources have available and must answer with."""
    return _by_hour(calls, "owed_mw")


def binding_mw(instruction: Instruction) -> dict[int, float]:
    """By hour ending: the instruction, as far as the participant's resources can be held to it."""
    return binding_mw_of([instruction])[instruction.pk]


def binding_mw_of(instructions: Sequence[Instruction]) -> dict[int, dict[int, float]]:
    """By the instruction's id."""
    instructed = {each.pk: float(each.mw) for each in instructions}
    hours = CallHour.objects.filter(call__instruction__in=instructions).order_by("hour_ending")
    owed = Sum("available_mw", filter=Q(required=True), default=0)
    binding: dict[int, dict[int, float]] = {pk: {} for pk in instructed}
    for pk, hour, mw in hours.values_list("call__instruction", "hour_ending").annotate(mw=owed):
        binding[pk][hour] = min(instructed[pk], tidy(mw))
    return binding


def by_participant(event: Event) -> dict[Organisation, tuple[float, float]]:
    """Of each that isn't instructed yet, in its best hour: what is available, and what is owed."""
    waiting = event.calls.filter(instruction=None).select_related(
        "revision__registration__resource", "revision__registration__organisation"
    )
    theirs = defaultdict(list)
    for call in waiting.prefetch_related("hours"):
        theirs[call.organisation].append(call)
    return {
        organisation: (max(_by_hour(calls, "available_mw").values()), max(owed_mw(calls).values()))
        for organisation, calls in theirs.items()
    }


def _by_hour(calls: Iterable[Call], figure: str) -> dict[int, float]:
    totals = defaultdict[int, float](float)
    for hour in (hour for call in calls for hour in call.hours.all()):
        totals[hour.hour_ending] = tidy(totals[hour.hour_ending] + getattr(hour, figure))
    return dict(totals)
