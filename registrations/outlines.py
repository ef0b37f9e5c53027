"""The little that a list of deadlines reads of each registration. A case costs ten times more."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import cache
from typing import Any

from django.db.models import F, OuterRef, Q, QuerySet

from markets.models import PlanningYear
from markets.queries import rules_for, years_by_id
from participants.models import Organisation
from registrations import programmes
from registrations.case import Case, extended, facts_of_a_revision, latest_extension
from registrations.models import Registration, Revision
from rulebook.market import MarketRules


@dataclass(frozen=True)
class Outline:
    pk: int
    name: str
    year: PlanningYear
    rules: MarketRules
    extended_until: date | None
    # Whatever else was asked for, by name.
    facts: dict[str, Any]

    def __str__(self) -> str:
        return f"{self.name}, {self.year}"

    def deadline(self, key: str) -> date:
        return extended(self.rules.dates[key], until=self.extended_until)


def of(registrations: QuerySet[Registration], **facts: Any) -> list[Outline]:
    """Oldest first. Each fact is a lookup or an expression on a registration."""
    return _outlined(registrations, "", facts)


def of_alike_drafts(owner: Organisation) -> Iterator[tuple[Case, list[Outline]]]:
    """Lots of drafts that are due on one day for the same reasons, each with its first one's case.

    Each draft's facts include its `id` and its registration's `status`.
    """
    every, common = programmes.every(), facts_of_a_revision()
    telling = common | {
        "programme": "registration__resource__programme",
        "is_amendment": "is_amendment",
        # Null, if it is based on none.
        "adds_no_season": Q(seasons__contained_by=F("based_on__seasons")),
    }
    facts = telling | {"id": "pk", "status": "registration__status"}
    for programme in every.values():
        facts |= programme.due_facts
    lots = defaultdict(list)
    drafts = Revision.objects.filter(
        registration__draft=F("pk"),
        registration__organisation=owner,
        registration__status__in=Registration.EDITABLE,
    )
    for draft in _outlined(drafts, "registration__", facts):
        names = [*telling, *every[draft.facts["programme"]].due_facts]
        lots[draft.year.pk, *(draft.facts[name] for name in names)].append(draft)

    by_first = {lot[0].facts["id"]: lot for lot in lots.values()}
    known = {pk: {name: lot[0].facts[name] for name in common} for pk, lot in by_first.items()}
    firsts = Revision.objects.filter(pk__in=by_first).select_related(
        "based_on",
        "registration__resource",
        "registration__organisation",
        "registration__planning_year",
    )
    for programme in every.values():
        own = (each for each in firsts if programmes.of(each.registration) is programme)
        for case in programme.preloaded(own, facts=known):
            yield case, by_first[case.revision.pk]


def _outlined(rows: QuerySet[Any], path: str, facts: dict[str, Any]) -> list[Outline]:
    """`path` leads from the rows to their registrations."""
    named = (f"{path}{name}" for name in ("pk", "name", "planning_year"))
    extension = latest_extension(OuterRef(f"{path}pk"))
    found = list(rows.order_by(f"{path}pk").values_list(*named, extension, *facts.values()))
    years = years_by_id() if found else {}
    rules_of = cache(lambda year: rules_for(years[year]))
    return [
        Outline(pk, name, years[year], rules_of(year), until, dict(zip(facts, rest, strict=True)))
        for pk, name, year, until, *rest in found
    ]
