"""An accredited Demand Resource over the years, whichever registration describes it in each."""

from collections.abc import Sequence
from datetime import date
from functools import cached_property

from django.db.models import Exists, OuterRef, Q, QuerySet
from django.urls import reverse

from markets.isone.models import MARKET
from markets.isone.queries import today
from markets.models import Zone
from participants.models import Organisation, User
from participants.queries import organisation_ids
from registrations.isone.case import IsoneCase
from registrations.isone.models import Terms
from registrations.isone.programme import DEMAND_RESOURCE
from registrations.models import Registration, Resource, Review, Revision
from rulebook.isone import calendar
from rulebook.isone.kinds import ResourceType
from rulebook.periods import PlanningYear


def resources() -> QuerySet[Resource]:
    """Those with a registration in force."""
    in_force = Registration.objects.filter(resource=OuterRef("pk")).exclude(in_force=None)
    accredited = Resource.objects.filter(Exists(in_force), programme=DEMAND_RESOURCE.key)
    return accredited.select_related("organisation").order_by("pk")


def ever_of_type(resource_type: ResourceType) -> QuerySet[Resource]:
    said = Terms.objects.filter(resource_type=resource_type)
    return resources().filter(pk__in=said.values("revision__registration__resource"))


def overseen_by(user: User) -> bool:
    """Whether they belong to the market's operator, in any role."""
    return any(
        Organisation.Role.OPERATOR in roles and MARKET in markets
        for roles, markets in user.roles_and_markets
    )


def visible_to(user: User) -> QuerySet[Resource]:
    return resources().filter(
        Q() if overseen_by(user) else Q(organisation__in=organisation_ids(user))
    )


def _in_force(registrations: QuerySet[Registration]) -> QuerySet[Registration]:
    in_force = registrations.exclude(in_force=None).select_related("in_force", "planning_year")
    return in_force.order_by("planning_year__start_year")


class Dossier:
    def __init__(self, resource: Resource) -> None:
        self.resource = resource
        self._cases: dict[int, IsoneCase] = {}

    @classmethod
    def preload(cls, dossiers: Sequence["Dossier"], year: PlanningYear) -> None:
        """The registrations of many, and the terms and measures of each in one year."""
        by_id = {each.resource.pk: each for each in dossiers}
        for dossier in dossiers:
            dossier.registrations = []
        for each in _in_force(Registration.objects.filter(resource__in=by_id)):
            resource = by_id[each.resource_id].resource
            each.resource, each.organisation = resource, resource.organisation
            by_id[each.resource_id].registrations.append(each)
        IsoneCase.preload_measures([each.case_for(year) for each in dossiers if each.registrations])

    def __str__(self) -> str:
        return self.registrations[-1].name

    def get_absolute_url(self) -> str:
        return reverse("isone-resource", args=[self.resource.pk])

    @cached_property
    def registrations(self) -> list[Registration]:
        """Those in force, earliest year first."""
        return list(_in_force(self.resource.registrations.select_related("organisation")))

    def registration_for(self, year: PlanningYear) -> Registration:
        """The latest that has begun by then. The first also stands for the years before it."""
        begun = [each for each in self.registrations if each.planning_year.period <= year]
        return begun[-1] if begun else self.registrations[0]

    def case_for(self, year: PlanningYear) -> IsoneCase:
        registration = self.registration_for(year)
        assert registration.in_force
        return self._case(registration, registration.in_force)

    def case_in(self, month: date) -> IsoneCase:
        """An amendment holds from the month in which it was accredited, and changes none before."""
        registration = self.registration_for(PlanningYear.containing(month))
        its_own = [pair for pair in self._accredited if pair[0].registration_id == registration.pk]
        by_then = [revision for revision, day in its_own if day <= calendar.last_day_of(month)]
        return self._case(registration, by_then[-1] if by_then else its_own[0][0])

    @property
    def present(self) -> IsoneCase:
        return self.case_for(PlanningYear.containing(today()))

    @property
    def zone(self) -> Zone:
        assert self.present.terms.zone
        return self.present.terms.zone

    def type_in(self, month: date) -> ResourceType:
        return ResourceType(self.case_in(month).terms.resource_type)

    @property
    def accredited_on(self) -> date:
        return self._accredited[0][1]

    @cached_property
    def _accredited(self) -> list[tuple[Revision, date]]:
        reviews = Review.objects.filter(
            revision__registration__in=self.registrations, outcome=Review.Outcome.ACCREDITED
        )
        return [
            (review.revision, calendar.market_day(review.answered_at))
            for review in reviews.select_related("revision").order_by("pk")
            if review.answered_at
        ]

    def _case(self, registration: Registration, revision: Revision) -> IsoneCase:
        if revision.pk not in self._cases:
            revision.registration = registration
            self._cases[revision.pk] = DEMAND_RESOURCE.case(revision)
        return self._cases[revision.pk]
