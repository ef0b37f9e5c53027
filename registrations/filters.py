"""How lists are narrowed, on pages and in the API."""

import django_filters
from django.db.models import Exists, OuterRef, Q, QuerySet
from django.http import HttpRequest
from django_filters.fields import ModelChoiceField

from core import clock
from core.filters import SearchFilter
from core.users import signed_in
from markets.models import PlanningYear
from markets.queries import years_of
from registrations import queries
from registrations.models import SEASON_CHOICES, Asset, Registration, Review


class YearField(ModelChoiceField):
    def label_from_instance(self, year: PlanningYear) -> str:
        return f"{year.get_market_display()} {year}"


class YearFilter(django_filters.ModelChoiceFilter):
    field_class = YearField


def _years_offered(request: HttpRequest | None) -> QuerySet[PlanningYear]:
    known = request is not None and request.user.is_authenticated
    return years_of(signed_in(request)) if request and known else PlanningYear.objects.none()


def year_filter(field: str) -> django_filters.Filter:
    return YearFilter(field, queryset=_years_offered, label="Planning year", empty_label="Any")


class RegistrationFilter(django_filters.FilterSet):
    search = SearchFilter("name", "resource__unique_name", "organisation__name")
    planning_year = year_filter("planning_year")
    status = django_filters.ChoiceFilter(choices=Registration.Status.choices, empty_label="Any")
    season = django_filters.ChoiceFilter(
        label="Season", choices=SEASON_CHOICES, method="in_season", empty_label="Any"
    )

    def in_season(
        self, rows: QuerySet[Registration], name: str, season: str
    ) -> QuerySet[Registration]:
        return rows.filter(Q(seasons__contains=[season]))


class AssetFilter(django_filters.FilterSet):
    search = SearchFilter("name", "account_number", "meter__number", "address")

    class Meta:
        model = Asset
        fields: list[str] = []


class ReviewFilter(django_filters.FilterSet):
    search = SearchFilter("revision__name", "revision__registration__organisation__name")
    state = django_filters.ChoiceFilter(
        label="Show",
        choices=[
            ("waiting", "Waiting"),
            ("ready", "Ready to decide"),
            ("overdue", "Overdue"),
            ("finished", "Finished"),
        ],
        method="in_state",
        empty_label="All",
    )
    assigned = django_filters.ChoiceFilter(
        label="Assigned to",
        choices=[("me", "Me"), ("nobody", "Nobody")],
        method="assigned_to",
        empty_label="Anyone",
    )
    planning_year = year_filter("revision__registration__planning_year")

    def in_state(self, reviews: QuerySet[Review], name: str, state: str) -> QuerySet[Review]:
        waiting = queries.waiting(reviews)
        if state == "ready":
            silent = Q(duty=Review.Duty.VERIFY, outcome=Review.Outcome.PENDING)
            unverified = Review.objects.filter(
                silent | Q(outcome=Review.Outcome.OBJECTED),
                revision=OuterRef("revision"),
                ended=False,
            )
            return waiting.filter(~Exists(unverified), duty=Review.Duty.DECIDE)
        if state == "overdue":
            return waiting.filter(due_on__lt=clock.today()).exclude(duty=Review.Duty.OBSERVE)
        return waiting if state == "waiting" else reviews.exclude(pk__in=waiting.values("pk"))

    def assigned_to(self, reviews: QuerySet[Review], name: str, whom: str) -> QuerySet[Review]:
        return reviews.filter(assignee=signed_in(self.request) if whom == "me" else None)
