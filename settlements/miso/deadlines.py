"""What events ask of participants and of the operator."""

from collections.abc import Iterator
from functools import cache

from django.db.models import OuterRef, Q, QuerySet, Subquery
from django.urls import reverse_lazy

from core import clock
from markets.miso.models import MARKET
from markets.miso.queries import rules_for
from participants.models import Organisation
from participants.queries import Ability
from registrations import deadlines, outlines
from registrations.deadlines import Deadline, Due, Many
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.periods import DAY, PlanningYear, Season
from settlements.miso import queries
from settlements.miso.availability import standing
from settlements.miso.models import Availability, Call, Event, Instruction, Investigation


@deadlines.source_of_owners
def _participant(organisation: Organisation) -> Iterator[Due]:
    unreported = Instruction.objects.filter(
        organisation=organisation, reported_at=None, event__day__gte=clock.today(MARKET_ZONE)
    )
    for event in (each.event for each in unreported.select_related("event") if each.event.is_ahead):
        yield Deadline(
            key=f"report:{event.pk}",
            title=f"Report in advance for the {event}",
            day=event.day,
            link=event.get_absolute_url(),
        )
    calls = Call.objects.filter(revision__registration__organisation=organisation)
    yield Many(
        rows=_by_data_due(calls.filter(outcome=Call.Outcome.NO_DATA)),
        deadline=lambda call: Deadline(
            key=f"event-data:{call.pk}",
            title=f"Upload the meter data of {call} for the {call.event}",
            day=call.event.data_due_on,
            link=call.get_absolute_url(),
        ),
    )
    yield Many(
        rows=_investigations().filter(call__in=calls, state=Investigation.State.OPEN),
        deadline=lambda each: Deadline(
            key=f"explain:{each.pk}",
            title=f"Explain {each}",
            day=each.due_on,
            link=each.get_absolute_url(),
        ),
    )


def _by_data_due(calls: QuerySet[Call]) -> QuerySet[Call]:
    return calls.select_related("event", "revision").order_by("event__data_due_on", "pk")


def _investigations() -> QuerySet[Investigation]:
    named = Investigation.objects.select_related("call__event", "call__revision")
    return named.order_by("due_on", "pk")


@deadlines.source_of_owners
def _defaults(organisation: Organisation) -> Iterator[Deadline]:
    """This season's, and in its last week the next one's."""
    today = clock.today(MARKET_ZONE)
    soon = today + max(deadlines.REMINDER_DAYS) * DAY
    rules_of = cache(rules_for)
    for year, season in {
        (PlanningYear.containing(day), Season.containing(day)) for day in (today, soon)
    }:
        defaults = Availability.objects.filter(registration=OuterRef("pk"), season=season, day=None)
        committed = queries.committed_in(season).filter(
            organisation=organisation, planning_year__start_year=year.start_year
        )
        last_day = min(soon, year.last_day_of(season))
        for each in outlines.of(committed, stated_at=Subquery(defaults.values("stated_at"))):
            due = standing.fresh_until(each.facts["stated_at"], season, rules_of(each.year))
            if due <= last_day:
                yield Deadline(
                    key=f"default:{each.pk}:{season}",
                    title=f"Confirm the default availability of {each}",
                    day=due,
                    link=reverse_lazy("availability", args=[each.pk], query={"season": season}),
                )


@deadlines.source
def _operator(organisation: Organisation) -> Iterator[Due]:
    if Organisation.Role.OPERATOR not in organisation.roles or MARKET not in organisation.markets:
        return
    for event in Event.objects.exclude(problems=[]).exclude(calls__outcome=Call.Outcome.NO_DATA):
        title = f"Supply what is missing to settle the {event}"
        yield Deadline(
            key=f"settle:{event.pk}",
            title=title,
            day=event.data_due_on,
            link=event.get_absolute_url(),
            ability=Ability.REVIEW,
        )
    yield Many(
        rows=_by_data_due(Call.objects.filter(baseline__result__held=True)),
        deadline=lambda call: Deadline(
            key=f"confirm-inputs:{call.pk}",
            title=f"Confirm or correct the figures given for {call} in the {call.event}",
            day=call.event.data_due_on,
            link=call.get_absolute_url(),
        ),
        ability=Ability.REVIEW,
    )
    ripe = Q(state=Investigation.State.EXPLAINED) | Q(due_on__lt=clock.today(MARKET_ZONE))
    yield Many(
        rows=_investigations().filter(ripe, state__in=Investigation.UNDECIDED),
        deadline=lambda each: Deadline(
            key=f"investigate:{each.pk}",
            title=f"Decide on {each}",
            day=each.due_on,
            link=each.get_absolute_url(),
        ),
        ability=Ability.REVIEW,
    )
