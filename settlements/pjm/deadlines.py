"""What PJM's tests and events ask of providers and of the operator."""

from collections.abc import Iterator

from django.db.models import QuerySet
from django.urls import reverse

from core import clock
from markets.pjm.models import MARKET
from markets.pjm.queries import rules_for
from participants.models import Organisation
from participants.queries import Ability
from registrations import deadlines
from registrations.deadlines import Deadline, Due, Many
from rulebook import wording
from rulebook.periods import DAY, add_months
from rulebook.pjm import retests, scheduling
from rulebook.pjm.calendar import MARKET_ZONE
from rulebook.pjm.products import Product
from settlements.pjm.models import Compliance, Hold, Performance, Result
from settlements.pjm.testing import routes


def _current() -> QuerySet[Compliance]:
    compliances = Compliance.objects.filter(
        delivery_year__start_year__gte=clock.today(MARKET_ZONE).year - 1
    )
    return compliances.select_related("delivery_year", "zone", "provider", "charge")


@deadlines.source
def _provider(organisation: Organisation) -> Iterator[Due]:
    if MARKET not in organisation.markets:
        return
    for model, occasion in ((Result, "test"), (Performance, "event")):
        own = model.objects.filter(registration__organisation=organisation)
        waiting = own.exclude(missing="").select_related("revision", occasion)
        yield Many(
            rows=waiting.order_by(f"{occasion}__data_due_on", "pk"),
            deadline=lambda each: Deadline(
                key=f"pjm-data:{each._meta.model_name}:{each.pk}",
                title=f"Upload the meter data of {each}",
                day=each.occasion.data_due_on,
                link=each.get_absolute_url(),
            ),
        )
    for compliance in _current().filter(provider=organisation):
        yield from _of_tests(compliance)


def _of_tests(compliance: Compliance) -> Iterator[Deadline]:
    link, tests = compliance.get_absolute_url(), list(compliance.tests())
    for test in tests:
        known = test.known_day or (test.window_noticed_at and test.window_opens_on)
        if known and not test.is_over:
            title = str(test) if test.known_day else f"The window opens for the {test}"
            yield Deadline(
                key=f"pjm-test:{test.pk}",
                title=title,
                day=known,
                link=test.get_absolute_url(),
                is_task=False,
            )
    opening = routes.of(compliance)
    if opening.until and opening.action != "schedule" and compliance.at_stake != 0:
        stake = f": {wording.dollars(compliance.at_stake)} at stake" if compliance.at_stake else ""
        verb = "Retest" if opening.action == "retest" else "Request a retest of"
        yield Deadline(
            key=f"pjm-retest:{compliance.pk}",
            title=f"{verb} {compliance}{stake}",
            day=opening.until,
            link=link,
        )
    if compliance.state == Compliance.State.UNTESTED and not tests:
        rules = rules_for(compliance.delivery_year)
        if not rules.operator_tests.value:
            last_day = retests.last_day_of_own_test(Product(compliance.product), rules)
            yield Deadline(
                key=f"pjm-own-test:{compliance.pk}",
                title=f"Test {compliance}",
                day=last_day,
                link=link,
            )


@deadlines.source
def _operator(organisation: Organisation) -> Iterator[Deadline]:
    if Organisation.Role.OPERATOR not in organisation.roles or MARKET not in organisation.markets:
        return
    if Hold.objects.exists():
        yield Deadline(
            key="pjm-holds",
            title="Post what PJM's settlements are waiting for",
            day=add_months(clock.today(MARKET_ZONE).replace(day=1), 1) - DAY,
            link=reverse("pjm-postings"),
            ability=Ability.REVIEW,
        )
    for compliance in (
        _current().filter(state=Compliance.State.FAILED).exclude(retest_requested_at=None)
    ):
        opening = routes.of(compliance)
        if opening.until:
            yield Deadline(
                key=f"pjm-schedule:{compliance.pk}",
                title=f"Schedule the retest that {compliance.provider} requested: {compliance}",
                day=opening.until - DAY,
                link=compliance.get_absolute_url(),
                ability=Ability.REVIEW,
            )
    untested = _current().filter(state=Compliance.State.UNTESTED)
    for each in {str(each): each for each in untested}.values():
        rules = rules_for(each.delivery_year)
        if rules.operator_tests.value and not each.tests().exists():
            months = routes.months_of_first_test(
                each.delivery_year, each.zone, Product(each.product), rules
            )
            last_day = scheduling.last_notice_day(months, rules)
            if last_day >= clock.today(MARKET_ZONE):
                yield Deadline(
                    key=f"pjm-untested:{each.pk}",
                    title=f"Schedule the test of {each}",
                    day=last_day,
                    link=reverse(
                        "pjm-test-new", query={"zone": each.zone_id, "product": each.product}
                    ),
                    ability=Ability.REVIEW,
                )
