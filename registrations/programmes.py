"""What a market's programme supplies, so that the rest of this app needn't know any market.

A market subpackage registers its programme at start-up. Higher apps then add to it: their
task-list sections, checks, kinds of document, calculations and charts.
"""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime
from typing import Any, Generic, NamedTuple, TypeVar

from django import forms
from django.urls import reverse

from core import clock
from core.charts import LoadChart
from core.viewing import once_a_view
from markets.models import PlanningYear
from participants.models import Organisation, User
from participants.queries import markets_of
from registrations.case import Case, Facts
from registrations.findings import Finding
from registrations.models import Figure, Registration, Review, Revision
from registrations.standing import Standing
from registrations.workings import Workings
from rulebook.periods import Period, Season

C = TypeVar("C", bound=Case)

Answers = Iterable[tuple[str, str]]


@dataclass(frozen=True, kw_only=True)
class Section(Generic[C]):
    """One task of the task list."""

    key: str
    title: str
    order: int
    # Of the page where it is filled in, which takes the registration's id.
    url_name: str
    # What was said in it, as labels and values, for checking, reviewing and comparing.
    answers: Callable[[C], Answers]
    # Between the participant and the operator: utilities and regulators don't read it.
    confidential: bool = False


@dataclass(frozen=True, kw_only=True)
class DocumentKind(Generic[C]):
    key: str
    label: str
    hint: str
    clause: str
    needed: Callable[[C], bool] = lambda case: False
    # A renewal keeps it only if it is valid into the new year.
    yearly: bool = False
    # Each customer has its own, so a folder of them can be attached at once.
    per_asset: bool = False


@dataclass(frozen=True, kw_only=True)
class Tab(Generic[C]):
    """A further page of a registration, besides those that every programme has."""

    title: str
    # Takes the registration's id.
    url_name: str
    shown: Callable[[C, Standing], bool]


class Caution(NamedTuple):
    text: str
    url: str


class Reviewer(NamedTuple):
    organisation: Organisation
    role: Organisation.Role
    duty: str
    due_on: date


class Programme(ABC, Generic[C]):
    key: str
    market: str
    name: str
    case_class: type[C]
    # What the submitter certifies.
    certification: str
    # Of the rule that an account can be registered only once.
    contest_clause: str
    # Of the page where a verifier or an observer answers, which takes the registration's
    # id and the review's.
    review_url_name = "review-respond"
    seasons: Sequence[Season] = tuple(Season)
    # Whether it lists metered sites. A plan doesn't.
    has_assets = True
    # Whether its owner is prompted to renew it for the next year.
    lapses = True
    # Its own columns of an asset list, and other headings that they go by.
    asset_fields: Mapping[str, forms.Field] = {}
    asset_aliases: Mapping[str, Collection[str]] = {}
    # Whatever `due_on` reads beyond the year, any extension, and whether the draft corrects, amends
    # or follows a rejection, as expressions on the draft. Lists ask it once for all that agree.
    due_facts: Mapping[str, Any] = {}

    def __init__(self) -> None:
        self.sections: list[Section[C]] = []
        self.checks: list[Callable[[C], Iterable[Finding]]] = []
        self.document_kinds: list[DocumentKind[C]] = []
        self.tabs: list[Tab[C]] = []
        # Shown to one reader, above the overview and the form of a transition.
        self.cautions: list[Callable[[Standing], Iterable[Caution]]] = []
        # Run for each season in the order that they were added, so lower apps come first.
        self.assessors: list[Callable[[C, Workings, Season], None]] = []
        # Further reasons why a transition can't be made, by its name.
        self.guards: defaultdict[str, list[Callable[[Registration], list[str]]]] = defaultdict(list)
        # Verifies a review with everything as submitted, or refuses. Without it, none can be.
        self.verify_whole: Callable[[Review, User], None] | None = None
        # Labels, with the names of pages that take the registration's id and a figure's.
        self.figure_links: dict[str, str] = {}
        # Labels, with the names of pages that help a verifier through their queue.
        self.queue_links: dict[str, str] = {}
        # By the key of the figure that they illustrate.
        self.charts: dict[str, Callable[[Figure], Sequence[LoadChart]]] = {}

    @abstractmethod
    def registrable(self, year: PlanningYear, *, now: datetime) -> bool:
        """Whether a draft for that year can be started."""

    @abstractmethod
    def begin(self, revision: Revision) -> None:
        """Give a first, empty revision the programme's own records."""

    @abstractmethod
    def due_on(self, case: C) -> date:
        """The last day on which a draft can be submitted."""

    @abstractmethod
    def amendment_faults(self, case: C) -> list[str]:
        """Why the revision in force can't be amended now."""

    @abstractmethod
    def load_periods(self, case: C) -> dict[Season, Period]:
        """The meter data that stands for each registered season."""

    @abstractmethod
    def reviewers(self, case: C) -> list[Reviewer]:
        """Who reviews it, and by when, if their clocks start now."""

    @abstractmethod
    def verification_stands(self, case: C) -> bool:
        """Whether a correction with the same assets leaves all that was verified as it was."""

    @abstractmethod
    def account_scope(self, case: C) -> str:
        """The area within which one account number means one customer."""

    @abstractmethod
    def contests_settled_on(self, year: PlanningYear) -> date:
        """After this day, an account that two still claim goes to the first."""

    @abstractmethod
    def request_due_on(self, year: PlanningYear, *, today: date) -> date:
        """The last day to answer a request for documents."""

    @abstractmethod
    def stops_on(self, case: C) -> date:
        """The last day of a registration that isn't withdrawn."""

    @abstractmethod
    def milestones_of(self, organisation: Organisation) -> set[str]:
        """The keys of the market's dates that an organisation has to meet."""

    @abstractmethod
    def unique_name(self, case: C) -> str: ...

    def case(self, revision: Revision) -> C:
        return self.case_class(revision, now=clock.now())

    def preloaded(self, revisions: Iterable[Revision], *, facts: Facts | None = None) -> list[C]:
        now = clock.now()
        if cases := [self.case_class(each, now=now) for each in revisions]:
            self.case_class.preload(cases, facts=facts)
        return cases

    def findings(self, case: C) -> list[Finding]:
        return [finding for check in self.checks for finding in check(case)]

    def ordered_sections(self) -> list[Section[C]]:
        return sorted(self.sections, key=lambda section: section.order)


_programmes: dict[str, Programme[Any]] = {}


def register(programme: Programme[Any]) -> None:
    _programmes[programme.key] = programme


def every() -> dict[str, Programme[Any]]:
    return dict(_programmes)


def of(registration: Registration) -> Programme[Any]:
    return _programmes[registration.resource.programme]


def open_to(user: User) -> list[Programme[Any]]:
    """Those of the user's markets."""
    markets = markets_of(user)
    return [programme for programme in _programmes.values() if programme.market in markets]


def named(key: str) -> Programme[Any]:
    return _programmes[key]


def case_of(revision: Revision) -> Case:
    case: Case = of(revision.registration).case(revision)
    return case


@once_a_view
def shared_case_of(revision: Revision) -> Case:
    """A page and the guards of its transitions check the same one. Nobody may change it."""
    return case_of(revision)


@once_a_view
def findings_of(case: Case) -> list[Finding]:
    return of(case.registration).findings(case)


def stop_date(revision: Revision) -> date:
    """Its last day: the programme's, unless it ended sooner."""
    registration = revision.registration
    planned = of(registration).stops_on(case_of(revision))
    return min(registration.ended_on or planned, planned)


def review_url(review: Review) -> str:
    """Where a reviewer does their part."""
    registration = review.revision.registration
    if review.duty == Review.Duty.DECIDE:
        return registration.get_absolute_url()
    return reverse(of(registration).review_url_name, args=[registration.pk, review.pk])
