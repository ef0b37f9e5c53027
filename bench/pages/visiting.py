"""Opening pages through all of Django's stack, in one process, and counting their queries."""

import logging
import os
import re
import time
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from importlib import import_module
from typing import Any

from django.core.cache import cache as redis
from django.db import connection
from django.test import Client
from django.urls import reverse

from bench.market import homes
from bench.pages import BOUND_MS, ONLY, Visit, routes
from core.frames import roomy
from participants.models import User
from portal.demo.sample.cast import DOMAIN
from registrations.models import Asset, Registration

FEW, MANY = 2, 20
# A page is opened many times if any of its first few views takes longer.
DOUBTFUL_MS = BOUND_MS / 2
TRIVIAL = "password-change"
# The routes that a draft has and a submission hasn't, or that work otherwise for it.
OF_A_DRAFT = re.compile("(api:)?(registration(-detail|-meter-data)?|checks|assets|transition)$")


@roomy
def walk(assets: int, known: list[list[str]] | None) -> dict[str, Any]:
    """Without the `known` pages of an earlier walk, it finds those that open."""
    import_module("portal.wsgi")  # which sets the process up as the web server's
    logging.disable(logging.WARNING)
    largest = homes.register(_user("aggregator"), homes=assets)

    def visit(*, draft: bool) -> list[Visit]:
        if known is None:
            return [_measure(*each, times=1) for each in _find(largest, draft=draft)]
        return [_closely(*each) for each in known if each[0].endswith("draft") == draft]

    visits = visit(draft=True)
    submitting = _submit(largest)
    visits += visit(draft=False)
    redis.clear()
    overview = reverse("registration", args=[largest.pk])
    first_view = _measure("registration", "aggregator", overview, times=1)
    reached = {each.name.partition(",")[0] for each in visits}
    return {
        "registrations": Registration.objects.count(),
        "assets": Asset.objects.count(),
        "trivial": _measure(TRIVIAL, "operator", reverse(TRIVIAL), times=5 * MANY),
        "submitting": submitting,
        "first_view": first_view,
        "visits": visits,
        "unopened": [each.name for each in _routes() if each.name not in reached],
    }


def _routes() -> list[routes.Route]:
    return [each for each in routes.every() if re.search(os.environ.get(ONLY, ""), each.name)]


def _find(largest: Registration, *, draft: bool) -> Iterator[list[str]]:
    for route in _routes():
        if route.is_download:
            continue
        own = route.addresses_within(largest)
        if draft:
            choices = {", largest draft": own if OF_A_DRAFT.match(route.name) else []}
        else:
            choices = {"": route.addresses(), ", largest": own}
        for kind, addresses in choices.items():
            for person in ["aggregator"] if draft else route.people:
                if address := next((each for each in addresses if _opens(person, each)), None):
                    yield [route.name + kind, person, address]


def _opens(person: str, address: str) -> bool:
    """As a page or as JSON. A download is as long as what it holds."""
    response = _client(person).get(address)
    is_page = response.get("Content-Type", "").startswith(("text/html", "application/json"))
    return response.status_code == 200 and is_page


def _closely(name: str, person: str, address: str) -> Visit:
    _opens(person, address)  # which compiles its templates
    visit = _measure(name, person, address, times=FEW)
    if max(visit.milliseconds) > DOUBTFUL_MS:
        visit.milliseconds.extend(_measure(name, person, address, times=MANY - FEW).milliseconds)
    return visit


def _measure(name: str, person: str, address: str, *, times: int) -> Visit:
    samples = [_timed(lambda: _client(person).get(address)) for _ in range(times)]
    return Visit(name, person, address, samples[-1][1], [each for each, _ in samples])


def _submit(registration: Registration) -> Visit:
    address = reverse("api:registration-submit", args=[registration.pk])
    milliseconds, queries = _timed(lambda: _client("aggregator").post(address, {"certified": True}))
    return Visit("submit", "aggregator", address, queries, [milliseconds])


def _timed(request: Callable[[], Any]) -> tuple[float, int]:
    queries = 0

    def count(execute: Callable[..., Any], *arguments: Sequence[Any]) -> Any:
        nonlocal queries
        queries += 1
        return execute(*arguments)

    with connection.execute_wrapper(count):
        start = time.perf_counter()
        response = request()
        milliseconds = 1000 * (time.perf_counter() - start)
    if response.status_code != 200:
        address = response.request["PATH_INFO"]
        raise RuntimeError(f"{address} answered {response.status_code}: {response.content[:500]}")
    return milliseconds, queries


def _user(mailbox: str) -> User:
    return User.objects.get(email=f"{mailbox}@{DOMAIN}")


@cache
def _client(mailbox: str) -> Client:
    client = Client(headers={"Host": "localhost"})
    client.force_login(_user(mailbox))
    return client
