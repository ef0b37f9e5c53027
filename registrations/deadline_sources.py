"""The deadlines that every programme has. Higher apps add their own."""

from collections.abc import Iterator
from functools import cache

from django.db.models import Q
from django.urls import reverse, reverse_lazy
from django.utils.text import Truncator

from core import clock
from markets.queries import rules_for, years_by_id
from participants.models import Organisation
from participants.queries import Ability
from registrations import outlines, programmes, queries
from registrations.deadlines import Deadline, Many, source, source_of_owners
from registrations.models import Contest, DocumentRequest, Registration, Review


@source
def _market_dates(organisation: Organisation) -> Iterator[Deadline]:
    several, since = len(organisation.markets) > 1, clock.today().year - 1
    recent = [year for year in years_by_id().values() if year.start_year >= since]
    for market in organisation.markets:
        keys = {
            key
            for programme in programmes.every().values()
            if programme.market == market
            for key in programme.milestones_of(organisation)
        }
        for year in (each for each in recent if keys and each.market == market):
            named = f"{year.get_market_display()} {year}" if several else str(year)
            for entry in rules_for(year).dates.entries():
                if entry.key in keys:
                    yield Deadline(
                        key=f"year:{year.pk}:{entry.key}",
                        title=f"{entry.title} ({named})",
                        day=entry.date,
                        link=f"{reverse('calendar')}?year={year.pk}",
                        ability=Ability.VIEW,
                        is_task=False,
                    )


@source_of_owners
def _drafts(organisation: Organisation) -> Iterator[Deadline]:
    today, now = clock.today(), clock.now()
    is_open = cache(lambda programme, year: programme.registrable(year, now=now))
    for case, drafts in outlines.of_alike_drafts(organisation):
        programme = programmes.of(case.registration)
        due_on = programme.due_on(case)
        # A late draft stays on the list for as long as its year takes registrations.
        if due_on >= today or is_open(programme, case.year):
            for draft in drafts:
                yield Deadline(
                    key=f"draft:{draft.facts['id']}",
                    title=f"{_TO_DO[draft.facts['status']]} {draft}",
                    day=due_on,
                    link=reverse_lazy("registration", args=[draft.pk]),
                )


_TO_DO: dict[str, str] = {
    Registration.Status.DRAFT: "Finish and submit",
    Registration.Status.RETURNED: "Correct and submit",
    Registration.Status.REVISING: "Submit your changes to",
    Registration.Status.AMENDING: "Submit your amendment to",
}


@source
def _reviews(organisation: Organisation) -> Iterator[Many[Review]]:
    if not queries.reviews_anything(organisation.pk):
        return
    waiting = queries.waiting(organisation.reviews.all()).order_by("due_on", "pk")
    waiting = waiting.select_related("revision__registration__resource").prefetch_related(
        "revision__registration__planning_year"
    )
    observing = Q(duty=Review.Duty.OBSERVE)
    yield Many(rows=waiting.exclude(observing), deadline=_of_review, ability=Ability.REVIEW)
    yield Many(
        rows=waiting.filter(observing, due_on__gte=clock.today()),
        deadline=_of_review,
        ability=Ability.REVIEW,
        is_task=False,
    )


def _of_review(review: Review) -> Deadline:
    observing = review.duty == Review.Duty.OBSERVE
    verb = "Last day to object to" if observing else review.get_duty_display()
    role = f" as {review.short_role}" if review.duty == Review.Duty.VERIFY else ""
    return Deadline(
        key=f"review:{review.pk}",
        title=f"{verb} {review.revision.registration}{role}",
        day=review.due_on,
        link=programmes.review_url(review),
    )


@source_of_owners
def _requests(organisation: Organisation) -> Iterator[Many[DocumentRequest]]:
    requests = DocumentRequest.objects.filter(
        registration__organisation=organisation, answered_at=None
    ).exclude(registration__status__in=Registration.ENDED)
    yield Many(
        rows=requests.select_related("registration__planning_year").order_by("due_on", "pk"),
        deadline=lambda request: Deadline(
            key=f"request:{request.pk}",
            title=f"Answer the operator on {request.registration}: "
            f"{Truncator(request.text).chars(60)}",
            day=request.due_on,
            link=reverse("discussion", args=[request.registration_id]),
        ),
    )


@source_of_owners
def _contests(organisation: Organisation) -> Iterator[Deadline]:
    still_open = Contest.objects.filter(state=Contest.State.OPEN)
    contested = organisation.registrations.filter(
        Q(pk__in=still_open.values("first")) | Q(pk__in=still_open.values("second"))
    )
    settled_on = cache(lambda key, year: programmes.named(key).contests_settled_on(year))
    for each in outlines.of(contested, programme="resource__programme"):
        yield Deadline(
            key=f"contest:{each.pk}",
            title=f"Settle the contested accounts of {each}",
            day=settled_on(each.facts["programme"], each.year),
            link=reverse_lazy("contests", args=[each.pk]),
        )
