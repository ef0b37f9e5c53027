"""Measuring a provider's test and retests, and saying which results stand."""

from dataclasses import dataclass
from datetime import date
from decimal import Decimal

from registrations.pjm.case import CustomersCase
from registrations.pjm.timeline import Timeline
from rulebook.periods import DAY, Season
from rulebook.pjm import calendar, retests
from rulebook.pjm.parameters import TESTS
from rulebook.pjm.products import Product
from rulebook.pjm.retests import Route
from rulebook.quantities import ZERO
from rulebook.worksheet import Worksheet
from settlements.pjm import measuring
from settlements.pjm.books import Books
from settlements.pjm.models import Compliance, Performance, Result, Test

State = Compliance.State


@dataclass(frozen=True)
class Standing:
    """One registration that had to test. It has no result if no test was ever held."""

    case: CustomersCase
    nominated_mw: Decimal
    result: Result | None


@dataclass(frozen=True)
class Outcome:
    day: date
    standings: list[Standing]
    exempt_mw: Decimal

    @property
    def registered_mw(self) -> Decimal:
        return sum((each.nominated_mw for each in self.standings), self.exempt_mw)


def work_out(books: Books, compliance: Compliance, timeline: Timeline) -> Outcome | None:
    """Sets the compliance's state and route. None while there is nothing to charge by."""
    exempt = _exempt(compliance, timeline)
    tests = [test for test in compliance.tests() if test.is_over]
    first = tests[0] if tests and not tests[0].is_retest else None
    day = first.day if first else _missed_on(books, compliance)
    compliance.route, compliance.failed_share = Route.NONE, None
    held = timeline.cases
    if day:
        held = timeline.at(first.start if first else calendar.whole_day(day).start)
    if held and all(case.registration.pk in exempt for case in held):
        compliance.state = State.EXEMPT
        compliance.results().filter(counts=True).update(counts=False)
        return None
    if day is None:
        compliance.state = State.UNTESTED
        return None

    season = calendar.season_of(day)
    value = {case.registration.pk: case.value_mw(season) for case in held}
    due = [c for c in held if value[c.registration.pk] and c.registration.pk not in exempt]
    exempt_mw = sum((mw for pk, mw in value.items() if pk in exempt), ZERO)
    standing = _measure(books, compliance, first, due, season) if first else {}
    if not standing:
        compliance.state = State.MISSED
        return Outcome(day, [Standing(c, c.value_mw(season), None) for c in due], exempt_mw)
    if not _complete(standing):
        compliance.state = State.AWAITING_DATA
        return None
    pairs = [(each.nominated_mw, _reduced(each)) for each in standing.values()]
    failure = retests.failure(Worksheet(TESTS), pairs, books.rules)
    compliance.route, compliance.failed_share = failure.route, failure.share
    for retest in tests[1:]:
        named = set(retest.registrations.values_list("pk", flat=True))
        cases = [case for case in due if case.registration.pk in named]
        again = _measure(books, compliance, retest, cases, season)
        if _complete(again):
            standing |= again
    counted = [each.result for each in standing.values() if each.result]
    compliance.results().exclude(pk__in=[each.pk for each in counted]).update(counts=False)
    Result.objects.filter(pk__in=[each.pk for each in counted]).update(counts=True)
    compliance.state = State.FAILED if any(each.failed for each in counted) else State.PASSED
    return Outcome(day, list(standing.values()), exempt_mw)


def _exempt(compliance: Compliance, timeline: Timeline) -> set[int]:
    """An event later in the year exempts as well as an earlier one."""
    excusing = Performance.objects.filter(
        registration__in={case.registration.pk for case in timeline.cases},
        exempts=True,
        event__cancelled=False,
    )
    exempt = set(excusing.values_list("registration", flat=True))
    compliance.exempt.set(exempt)
    return exempt


def _missed_on(books: Books, compliance: Compliance) -> date | None:
    """The last day of a provider's own window, once it can no longer report a test."""
    if books.rules.operator_tests.value:
        return None
    last_day = retests.last_day_of_own_test(Product(compliance.product), books.rules)
    return last_day if books.today > last_day + books.rules.meter_data_days.value * DAY else None


def _measure(
    books: Books, compliance: Compliance, test: Test, cases: list[CustomersCase], season: Season
) -> dict[int, Standing]:
    """A retest has the first test's season, nominations and customers.

    Otherwise a customer whose result is kept could be moved, and counted again in the retest.
    """
    own = test.results.filter(registration__organisation=compliance.provider_id)
    held, found = {each.registration_id: each for each in own}, {}
    for case in cases:
        pk = case.registration.pk
        result = held.pop(pk, None) or Result(test=test, registration=case.registration)
        result.nominated_mw = round(case.value_mw(season), 6)
        measuring.reduction(books, result, case, season)
        found[pk] = Standing(case, result.nominated_mw, result)
    test.results.filter(pk__in=[each.pk for each in held.values()]).delete()
    return found


def _complete(standings: dict[int, Standing]) -> bool:
    return all(each.result and each.result.calculation for each in standings.values())


def _reduced(standing: Standing) -> Decimal:
    return (standing.result and standing.result.reduction_mw) or ZERO
