"""Every route of the URLconf that can be read, with addresses to try and the people to try them."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from django.apps import apps
from django.db.models import Model
from django.urls import URLPattern, URLResolver, get_resolver, reverse

from markets.models import PlanningYear
from metering.models import Meter
from registrations.models import Registration

# The sample's operator, its largest participant and a utility, by their mailboxes.
PEOPLE = {
    "miso": ["operator", "aggregator", "lse"],
    "pjm": ["pjm-operator", "aggregator", "pjm-utility"],
    "isone": ["isone", "harborlight", "granite"],
}
OF_EVERY_MARKET = re.compile(
    "(home|calendar|queue|registrations|meters|search|history|statements|ledger|findings"
    "|api:(deadlines|meter-list|search|history))$"
)
# They don't read the market, or they would end the sign-in.
# `jobs` waits a second for the workers to answer, and none is running.
LEFT_OUT = re.compile("healthz|jobs$|api:(schema|docs)|sign-|second-factor|admin:(?!.*changelist)")
# Each is as long as what it holds, and some take minutes for the largest registration.
DOWNLOADS = re.compile("download|workpaper|letter|test-times|api:(miso-review|availability)-sheet")
# The model that a route's `pk` names, where the route's own name doesn't begin with it.
MODEL_OF = {
    "member": "membership",
    "request": "documentrequest",
    "miso-test": "realpowertest",
    "miso-search": "testsearch",
    "miso-adopt": "foundtest",
    "miso-credit": "creditentry",
    "miso-instruction": "declaredinstruction",
    "miso-workpaper": "figure",
    "isone-composite": "compositeoffer",
    "isone-milestone": "milestonereview",
    "transfer-new": "holding",
    "use-new": "holding",
}
MODEL_OF_ARGUMENT = {"composite": "compositeoffer", "year": "planningyear"}
WORDS = {"name": ["submit", "accredit"], "market": ["miso"], "month": ["2026-07"]}
WORDS |= {"sheet": ["commitments"], "kind": ["temperature"]}
QUERIES = {"search": {"q": "Cold Storage"}}
YEAR_ASKED_AS = {"api:portfolio": "planning_year", "api:pjm-positions": "delivery_year"}
MOST_TRIES = 3


@dataclass(frozen=True)
class Route:
    name: str
    arguments: list[str]
    # Empty if it serves every market.
    market: str

    @property
    def people(self) -> list[str]:
        if self.name.startswith("admin:"):
            return ["admin"]
        if OF_EVERY_MARKET.match(self.name):
            return list(dict.fromkeys(each for people in PEOPLE.values() for each in people))
        return PEOPLE[self.market or "miso"]

    @property
    def is_download(self) -> bool:
        return bool(DOWNLOADS.search(self.name))

    def addresses(self) -> list[str]:
        """Of the sample's own rows, which are the same in markets of every size."""
        query: dict[str, Any] | None = QUERIES.get(self.name.removeprefix("api:"))
        if asked_as := YEAR_ASKED_AS.get(self.name):
            year = PlanningYear.objects.get(market=self.market or "miso", start_year=2026)
            query = {asked_as: year.pk}
        return [
            reverse(self.name, kwargs=each, query=query) for each in self._choices(self._rows())
        ]

    def addresses_within(self, registration: Registration) -> list[str]:
        if self.market not in ("", "miso") or not (model := self._model()):
            return []
        if (path := _path(model, "registration")) is None or model._meta.model_name == "holding":
            return []
        rows = model._default_manager.filter(**{f"{path}pk": registration.pk}).order_by("pk")
        return [reverse(self.name, kwargs=each) for each in self._choices(rows[:MOST_TRIES])]

    def _model(self) -> type[Model] | None:
        ids = [each for each in self.arguments if each == "pk" or each.endswith("_id")]
        if not ids:
            return None
        if "pk" not in ids:
            name = ids[-1].removesuffix("_id")
            return _model_named(MODEL_OF_ARGUMENT.get(name, name), self.market)
        name = self.name.removeprefix("api:")
        named = next((MODEL_OF[each] for each in MODEL_OF if name.startswith(each)), name)
        return _model_named(re.sub("^(miso|pjm|isone)-|-", "", named), self.market)

    def _rows(self) -> Sequence[Model | None]:
        if not (model := self._model()):
            return [None]
        rows = model._default_manager.order_by("pk")
        if model._meta.model_name == "planningyear":
            rows = rows.filter(market=self.market or "miso", start_year=2026)
        elif model is Meter:
            rows = rows.filter(organisation__memberships__user__email__startswith="aggregator@")
        elif (path := _path(model, "resource")) is not None:
            rows = rows.filter(**{f"{path}programme__startswith": self.market or "miso"})
        if model is not Registration:
            return list(rows[:MOST_TRIES])
        kinds: dict[object, Model] = {}
        for each in reversed(rows.filter(organisation__memberships__isnull=False)[:40]):
            kinds[each.status, each.resource.programme] = each  # type: ignore[attr-defined]
        return sorted(kinds.values(), key=lambda each: each.pk)[:MOST_TRIES]

    def _choices(self, rows: Sequence[Model | None]) -> Iterator[dict[str, Any]]:
        for row in rows:
            values = [_values(name, row) for name in self.arguments]
            for turn in range(max(map(len, values), default=1) if all(values) else 0):
                chosen = (each[turn % len(each)] for each in values)
                yield dict(zip(self.arguments, chosen, strict=True))


def every(
    patterns: Sequence[URLPattern | URLResolver] | None = None, namespace: str = "", path: str = ""
) -> Iterator[Route]:
    for each in get_resolver().url_patterns if patterns is None else patterns:
        whole = path + str(each.pattern)
        if isinstance(each, URLResolver):
            inner = f"{namespace}{each.namespace}:" if each.namespace else namespace
            yield from every(each.url_patterns, inner, whole)
        elif each.name and _takes_get(each.callback) and not LEFT_OUT.match(namespace + each.name):
            market = next((m for m in PEOPLE if f".{m}." in f"{each.callback.__module__}."), "")
            arguments = re.findall(r"<(?:\w+:)?(\w+)>", whole)
            if not (arguments and _is_only_a_form(each.callback)):
                yield Route(namespace + each.name, arguments, market)


def _is_only_a_form(view: Any) -> bool:
    template = getattr(getattr(view, "view_class", None), "template_name", None) or ""
    return template.endswith(("/form.html", "/section.html"))


def _takes_get(view: Any) -> bool:
    if actions := getattr(view, "actions", None):
        return "get" in actions
    return hasattr(view.view_class, "get") if hasattr(view, "view_class") else True


def _model_named(name: str, market: str) -> type[Model] | None:
    """The longest whose name begins it, and a market's own before another."""
    return max(
        (
            each
            for each in apps.get_models()
            if name.startswith(str(each._meta.model_name))
            and each._meta.app_label.partition("_")[2] in ("", market)
        ),
        key=lambda each: (len(each.__name__), "_" in each._meta.app_label),
        default=None,
    )


def _values(argument: str, row: Model | None) -> Sequence[object]:
    if argument != "pk" and not argument.endswith("_id"):
        return WORDS.get(argument, [])
    if row is None:
        return []
    name = argument.removesuffix("_id")
    path = "" if argument == "pk" else _path(type(row), MODEL_OF_ARGUMENT.get(name, name))
    if path is None:
        return []
    return list(type(row)._default_manager.filter(pk=row.pk).values_list(f"{path}pk", flat=True))


def _path(model: type[Model], target: str) -> str | None:
    """The lookups that lead from a model to one that it belongs to, each with its `__`."""
    if model._meta.model_name == target:
        return ""
    for field in model._meta.concrete_fields:
        parent = None if field.null else field.related_model
        if isinstance(parent, type) and (rest := _path(parent, target)) is not None:
            return f"{field.name}__{rest}"
    return None
