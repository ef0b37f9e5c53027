"""A revision as checks and calculations see it."""

from collections.abc import Callable, Hashable, Mapping, Sequence
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property
from typing import Any, ClassVar, Self, TypeVar, cast

from django.db.models import (
    Count,
    Exists,
    OuterRef,
    Q,
    QuerySet,
    Subquery,
    Sum,
    prefetch_related_objects,
)

from core.models import Calculation
from markets.queries import overrides_for
from metering import coverage
from metering.models import Meter
from metering.queries import readings_mark
from registrations import changes, memory
from registrations.memory import remembered
from registrations.models import (
    Asset,
    Contest,
    Document,
    Extension,
    Figure,
    Registration,
    Review,
    Revision,
)
from rulebook.periods import Period, Season

P = TypeVar("P")

# The values of `facts_of_a_revision`, by the revision's id.
Facts = Mapping[int, Mapping[str, Any]]


class Case:
    """Fetches each fact about a revision once. Each programme adds its own facts in a subclass."""

    # The revision's name for the row that a subclass gives as `terms`.
    terms_relation: ClassVar[str]

    def __init__(self, revision: Revision, *, now: datetime) -> None:
        self.revision = revision
        self.registration = revision.registration
        self.organisation = self.registration.organisation
        self.year = self.registration.planning_year
        self.now = now
        self._parts: dict[object, Any] = {}
        self.worked_out: dict[Hashable, Any] = {}

    @classmethod
    def preload(cls, cases: Sequence[Self], *, facts: Facts | None = None) -> None:
        """Fetches what the deadlines of many depend on, in the same few queries as for one."""
        revisions = [case.revision for case in cases]
        prefetch_related_objects(revisions, cls.terms_relation)
        facts = facts or _facts_of([each.pk for each in revisions])
        first_of_year: dict[int, Case] = {}
        for case in cases:
            first = first_of_year.setdefault(case.year.pk, case)
            vars(case).update(
                facts[case.revision.pk],
                terms=getattr(case.revision, cls.terms_relation),
                **{name: getattr(first, name) for name in ("overrides", "rules")},
            )

    @classmethod
    def preload_asset_counts(cls, cases: Sequence[Self]) -> None:
        assets = Asset.objects.filter(revision__in=[case.revision for case in cases]).order_by()
        counts = dict(assets.values_list("revision").annotate(Count("pk")))
        for case in cases:
            case.asset_count = counts.get(case.revision.pk, 0)

    def _fact(self, name: str) -> Any:
        revision = Revision.objects.filter(pk=self.revision.pk).order_by()
        return revision.values_list(facts_of_a_revision()[name], flat=True).get()

    def part(self, kind: Callable[[Self], P]) -> P:
        """A higher app's own facts about this case, made once."""
        if kind not in self._parts:
            self._parts[kind] = kind(self)
        return cast(P, self._parts[kind])

    @property
    def as_of(self) -> datetime:
        return self.revision.submitted_at or self.now

    @property
    def today(self) -> date:
        return self.year.market_rules.day_of(self.now)

    @property
    def dated_on(self) -> date:
        return self.year.market_rules.day_of(self.dated_at)

    @property
    def original_dated_on(self) -> date:
        return self.year.market_rules.day_of(self.original_dated_at)

    def last_day_of(self, season: Season) -> date:
        return self.year.period.last_day_of(season)

    @property
    def seasons(self) -> list[Season]:
        return [Season(season) for season in self.revision.seasons]

    @property
    def assets(self) -> QuerySet[Asset]:
        return self.revision.assets.all()

    @cached_property
    def asset_count(self) -> int:
        return self.assets.count()

    @cached_property
    def memory_mark(self) -> Hashable | None:
        """It changes with the assets, their readings and the accounts that were lost."""
        if not self.registration.only_shown or self.asset_count <= memory.MOST_ASSETS_READ_AFRESH:
            return None
        lost = self.registration.lost_contests.order_by("pk").values_list("pk", flat=True)
        return (
            self.revision.assets_mark,
            readings_mark(self.organisation),
            tuple(lost) if self.has_lost_accounts else (),
        )

    def assets_in(self, season: Season) -> QuerySet[Asset]:
        """The assets that count in a season: all but those whose account went to another."""
        if not self.has_lost_accounts:
            return self.assets
        lost = self.registration.lost_contests.filter(season=season)
        return self.assets.exclude(account_key__in=lost.values("account_key"))

    def has_assets_in(self, season: Season) -> bool:
        return self.assets_in(season).exists() if self.has_lost_accounts else self.asset_count > 0

    @remembered
    def agreed_mw(self, season: Season | None = None) -> Decimal:
        """By the assets that count in a season, or else by all."""
        assets = self.assets_in(season) if season and self.has_lost_accounts else self.assets
        return Decimal(assets.aggregate(mw=Sum("reduction_mw", default=0))["mw"])

    def meters_in(self, season: Season) -> QuerySet[Meter]:
        return Meter.objects.filter(pk__in=self.assets_in(season).values("meter"))

    @remembered
    def coverage(self, season: Season, period: Period) -> dict[int, float]:
        """The share of a period's hours that each of a season's meters has, by the meter's id."""
        return coverage.of(self.meters_in(season), period)

    @cached_property
    def documents(self) -> list[Document]:
        return list(self.revision.documents.filter(superseded=False))

    def covers(self, document: Document, season: Season) -> bool:
        """Whether a document holds for the whole of a season."""
        last_day = self.last_day_of(season)
        named = not document.seasons or season in document.seasons
        return named and (document.valid_until or last_day) >= last_day

    def extended(self, deadline: date) -> date:
        """A deadline as it stands for this registration."""
        return extended(deadline, until=self.extended_until)

    @cached_property
    def extended_until(self) -> date | None:
        return max((each.until for each in self.registration.extensions.all()), default=None)

    @cached_property
    def overrides(self) -> dict[str, Any]:
        return dict(overrides_for(self.year))

    @property
    def assessed(self) -> bool:
        return self.revision.assessment is not None and self.revision.assessment.finished

    @cached_property
    def figures(self) -> dict[tuple[str, str], Figure]:
        """By key and season."""
        assessment = self.revision.assessment
        if assessment is None:
            return {}
        # These name every meter, and few readers want them.
        bulky = (f"calculation__{name}" for name in (*Calculation.BY_METER, "steps"))
        found = assessment.figures.select_related("calculation").defer(*bulky)
        return {(figure.key, figure.season): figure for figure in found}

    @property
    def previous(self) -> Revision | None:
        return self.revision.based_on

    @cached_property
    def amends(self) -> bool:
        """Whether the revision that it is based on was accredited."""
        return self.revision.is_amendment and self._fact("amends")

    @cached_property
    def adds_assets(self) -> bool:
        """To those of the revision that it is based on."""
        return bool(self._fact("adds_assets"))

    @cached_property
    def follows_a_rejection(self) -> bool:
        """Of the same resource, for the same year."""
        return bool(self._fact("follows_a_rejection"))

    @cached_property
    def has_lost_accounts(self) -> bool:
        return self.registration.lost_contests.exists()

    @cached_property
    def is_correction(self) -> bool:
        """Whether it puts right what is already before the reviewers, and claims nothing new."""
        previous = self.previous
        return (
            previous is not None
            and not self.amends
            and set(self.revision.seasons) <= set(previous.seasons)
            and not self.adds_assets
        )

    @property
    def dated_at(self) -> datetime:
        """When it counts as submitted, or would if it were submitted now."""
        if self.revision.dated_at:
            return self.revision.dated_at
        if self.is_correction and self.previous and self.previous.dated_at:
            return self.previous.dated_at
        return self.now

    @cached_property
    def original_dated_at(self) -> datetime:
        """When the registration itself, amendments aside, counts as submitted."""
        if not self.revision.is_amendment:
            return self.dated_at
        originals = self.registration.revisions.filter(is_amendment=False).exclude(dated_at=None)
        dated_at = originals.latest("number").dated_at
        assert dated_at
        return dated_at


def extended(deadline: date, *, until: date | None) -> date:
    return max(deadline, until or deadline)


def latest_extension(registration: OuterRef) -> Subquery:
    extensions = Extension.objects.filter(registration=registration)
    return Subquery(extensions.order_by("-until").values("until")[:1])


def _facts_of(revision_ids: list[int]) -> Facts:
    facts = facts_of_a_revision()
    rows = Revision.objects.filter(pk__in=revision_ids).order_by()
    return {
        pk: dict(zip(facts, row, strict=True))
        for pk, *row in rows.values_list("pk", *facts.values())
    }


def facts_of_a_revision() -> dict[str, Any]:
    """Expressions, named as the properties of `Case` that they fill."""
    accredited = Review.objects.filter(
        revision=OuterRef("based_on"), outcome=Review.Outcome.ACCREDITED
    )
    rejected = Registration.objects.filter(
        resource=OuterRef("registration__resource"),
        planning_year=OuterRef("registration__planning_year"),
        status=Registration.Status.REJECTED,
    )
    return {
        "amends": Q(is_amendment=True) & Exists(accredited),
        "adds_assets": Q(based_on__isnull=False) & changes.adds_assets(),
        "follows_a_rejection": Exists(rejected),
        "has_lost_accounts": Exists(Contest.objects.filter(loser=OuterRef("registration"))),
        "extended_until": latest_extension(OuterRef("registration")),
    }
