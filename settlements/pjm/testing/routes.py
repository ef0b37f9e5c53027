"""Which test or retest is open, and until when."""

from dataclasses import dataclass
from datetime import date
from functools import cached_property

from django.db.models import F

from core import clock
from core.templatetags.figures import day
from markets.models import PlanningYear, Zone
from markets.pjm.queries import rules_for
from registrations.models import Registration
from rulebook.pjm import retests, scheduling
from rulebook.pjm.parameters import PjmRules
from rulebook.pjm.products import Product
from rulebook.pjm.retests import Route
from settlements.pjm.models import Compliance, Test


@dataclass(frozen=True)
class Opening:
    # What can be done next: "retest" or "request" by the provider, "schedule" by the operator.
    action: str
    explanation: str
    until: date | None = None
    months: tuple[int, ...] = ()
    compliance: Compliance | None = None

    @cached_property
    def registrations(self) -> list[Registration]:
        """Those that failed, with their affiliates."""
        return _failed_with_affiliates(self.compliance) if self.compliance else []


def months_of_first_test(
    year: PlanningYear, zone: Zone, product: Product, rules: PjmRules
) -> tuple[int, ...]:
    """A zone's tests alternate between the two periods, from one year to the next."""
    last = Test.objects.filter(
        delivery_year__start_year=year.start_year - 1,
        zone=zone,
        product=product,
        by_operator=True,
        is_retest=False,
        cancelled=False,
    ).first()
    return scheduling.test_months(product, rules, last_tested_on=last.day if last else None)


def of(compliance: Compliance) -> Opening:
    # Until a worker has followed a cancellation, the state can outlive the test.
    if compliance.state != Compliance.State.FAILED or not (tests := compliance.tests()):
        return Opening("", "")
    rules, route = rules_for(compliance.delivery_year), Route(compliance.route)
    first, *again = tests
    share = rules.retest_share.text
    if route is Route.NONE:
        return Opening("", f"{share} or more failed, and {rules.year} has no retest for that.")
    if any(_is_pending(each, compliance) for each in again):
        return Opening("", "A retest is on its way. Until it is measured, these results stand.")
    if again and (route is Route.OPERATOR or not rules.operator_tests.value):
        return Opening("", "The one retest has been held.")

    product, today = Product(compliance.product), rules.day_of(clock.now())
    months = retests.months(product, route, tested_on=first.day, rules=rules)
    last_day = retests.last_day(product, route, tested_on=first.day, rules=rules)
    when = scheduling.in_words(months)
    if route is Route.PROVIDER:
        action, until = "retest", last_day
        text = (
            f"Under {share} failed, so the provider can retest them with their affiliates: in "
            f"{when}, at the same time of day and in like weather."
        )
    elif compliance.retest_requested_at:
        action, until = "schedule", last_day
        text = f"A retest is requested. The operator chooses its date and time, in {when}."
    else:
        action, until = "request", min(retests.last_day_to_request(first.day, rules), last_day)
        text = (
            f"{share} or more failed, so the provider can ask the operator for one retest of "
            "them, with their affiliates."
        )
    if today > until:
        return Opening("", f"The time for a retest ended on {day(until)}.")
    return Opening(action, text, until, months, compliance)


def _is_pending(retest: Test, compliance: Compliance) -> bool:
    return not retest.closed or compliance.results().filter(test=retest, calculation=None).exists()


def _failed_with_affiliates(compliance: Compliance) -> list[Registration]:
    """A group is as the first test found it, so leaving it afterwards changes nothing."""
    unread = ("inputs", "overrides", "readings", "parameters", "steps")
    named = compliance.results().select_related(None).prefetch_related("test")
    results = named.select_related("registration", "calculation").annotate(
        affiliation=F("revision__pjm_terms__affiliation")
    )
    results = results.defer(*(f"calculation__{name}" for name in unread))
    groups = {
        each.registration: _group(each.affiliation) for each in results if not each.test.is_retest
    }
    failed = {each.registration for each in results if each.counts and each.failed}
    tainted = {groups[each] for each in failed} - {""}
    return [each for each, group in groups.items() if each in failed or group in tainted]


def _group(affiliation: str) -> str:
    return " ".join(affiliation.casefold().split())
