"""What a Load Management or PRD registration must show."""

from collections.abc import Iterator
from decimal import Decimal

from core.templatetags.figures import day
from markets.pjm.models import OfferedAccount
from registrations import changes, claims
from registrations.common import ASSETS
from registrations.findings import Finding, Requirement, listed
from registrations.models.asset import account_key, key_of_account
from registrations.pjm.case import CustomersCase
from registrations.pjm.checks.given import all_given
from registrations.pjm.models import Plan
from registrations.pjm.programmes import ABOUT, CAPABILITY
from registrations.pjm.timeline import Timeline
from rulebook import wording
from rulebook.periods import Season
from rulebook.pjm.parameters import TESTS, prd
from rulebook.pjm.prd.curves import curve_faults
from rulebook.pjm.products import Product
from rulebook.quantities import exact


def _clause(case: CustomersCase) -> str:
    return prd("E") if case.product is Product.PRD else TESTS


def placed(case: CustomersCase) -> Iterator[Finding]:
    names = ["zone", "substation" if case.product is Product.PRD else "product", "edc", "lse"]
    text = "It names its place and its customers' utilities"
    yield all_given(Requirement("placed", text, _clause(case), ABOUT), case.terms, names)
    if case.product and not case.product.exists_in(case.year.period):
        requirement = Requirement("product", "Its product exists in its year", TESTS, ABOUT)
        yield requirement.failed(f"There is no {case.product.label} product in {case.year}.")
    in_force = case.registration.in_force
    if in_force and in_force != case.revision:
        was, now = ((each.zone_id, each.product) for each in (in_force.pjm_terms, case.terms))
        text = "An amendment keeps its zone and product"
        yield Requirement("same_place", text, _clause(case), ABOUT).judged(
            was == now, otherwise="Start a new registration for another zone or product."
        )


def has_customers(case: CustomersCase) -> Iterator[Finding]:
    requirement = Requirement("customers", "It identifies its customers", _clause(case), ASSETS)
    if case.asset_count and not case.assets_in(Season.SUMMER).exists():
        yield requirement.failed("Every one of its accounts has gone to another registration.")
    else:
        yield requirement.judged(case.asset_count, otherwise="Add at least one customer.")


def on_time(case: CustomersCase) -> Iterator[Finding]:
    due_on = case.extended(case.rules.dates["registrations_due"])
    requirement = Requirement("on_time", f"It is submitted by {day(due_on)}", prd("E"), "")
    if case.original_dated_on <= due_on:
        yield requirement.passed()
    elif not case.revision.is_amendment:
        yield requirement.warning(
            f"It is later than {day(due_on)}. It counts from {day(case.effective_on)}, and any "
            "shortfall until then is charged."
        )


def takes_effect(case: CustomersCase) -> Iterator[Finding]:
    requirement = Requirement("effective", "It adds nothing to days gone by", prd("E"), ABOUT)
    if case.effective_on > case.year.period.last_day:
        yield requirement.failed(f"{case.year} has no day left. Give the day that it takes effect.")
    elif case.effective_on >= case.earliest_day:
        yield requirement.passed()
    elif not case.assessed:
        yield requirement.pending()
    else:
        yield requirement.judged(
            _only_removes(case),
            otherwise=f"It can take effect from {day(case.earliest_day)}. Only a change that "
            "removes customers and leaves the rest as it was can be dated earlier.",
        )


def _only_removes(case: CustomersCase) -> bool:
    """Against what was in effect on its date. Anything else could undo a past shortfall."""
    earlier = Timeline.of(
        case.year, registration=case.registration, number__lt=case.revision.number
    )
    if not (then := next(iter(earlier.on(case.effective_on)), None)):
        return False
    differences = changes.of_assets(case.revision, since=then.revision)
    kept = ["lse", "substation", "loss_factor", "automation_exception", "affiliation"]
    return (
        not (differences.added.exists() or differences.changed.exists())
        and differences.removed.exists()
        and all(getattr(case.terms, name) == getattr(then.terms, name) for name in kept)
        and [each.price for each in case.curve] == [each.price for each in then.curve]
        and all(case.value_mw(season) <= then.value_mw(season) for season in case.seasons)
    )


def not_contested(case: CustomersCase) -> Iterator[Finding]:
    """The spine only warns of a contest. Here it holds up the approval."""
    if case.revision.submitted_at and case.registration.in_force_id != case.revision.pk:
        later = [
            each.account_number
            for each in claims.disputes(case.registration)
            if each.open and not each.submitted_first
        ]
        text = "No customer is with another provider or in another programme"
        yield Requirement("uncontested", text, prd("B"), ASSETS).judged(
            not later, otherwise=f"Another registration had {listed(later)} first."
        )


def nominated(case: CustomersCase) -> Iterator[Finding]:
    names = [*(f"{season}_mw" for season in case.seasons), "loss_factor"]
    text = "It nominates MW for each of its seasons"
    yield all_given(Requirement("nominated", text, TESTS, CAPABILITY), case.terms, names)
    faults = [
        f"{wording.mw(mw)} in {season} is more than the customers' peak load of "
        f"{wording.mw(case.peak_load_mw(season))}."
        for season in case.seasons
        if (mw := getattr(case.terms, f"{season}_mw") or 0) > case.peak_load_mw(season)
    ]
    if case.asset_count:
        text = "It nominates no more than its customers' peak load"
        requirement = Requirement("within_peak", text, TESTS, CAPABILITY)
        # Losing an account after submitting lowers its figure instead.
        capped = faults and case.revision.submitted_at
        yield requirement.warning(" ".join(faults)) if capped else requirement.unless(faults)
    if Season.WINTER in case.seasons and case.asset_count:
        yield _every_customer_has(case, "winter_peak_load_mw", "winter peak load", TESTS)


def _every_customer_has(case: CustomersCase, name: str, label: str, clause: str) -> Finding:
    lacking = case.assets.exclude(details__has_key=name).values_list("name", flat=True)
    return Requirement(name, f"Each customer has its {label}", clause, ASSETS).judged(
        not lacking, otherwise=f"Give the {label} of {listed(lacking)}."
    )


def customers_named(case: CustomersCase) -> Iterator[Finding]:
    least = case.rules.named_customer_mw
    groups = case.assets.filter(details__has_key="customers").values_list("name", "details")
    large = [
        name
        for name, details in groups
        if (count := int(details["customers"])) > 1
        and Decimal(details["peak_load_contribution_mw"]) >= count * exact(least.value)
    ]
    text = f"Each customer of {least.text} or more is named"
    yield Requirement("named", text, prd("E"), ASSETS).judged(
        not large, otherwise=f"{listed(large)}: the average is {least.text} or more. Name them."
    )
    if not case.rules.firm_service.value:
        yield _every_customer_has(case, "expected_peak_load_mw", "expected peak load", prd("D(ii)"))


def responds(case: CustomersCase) -> Iterator[Finding]:
    terms = case.terms
    requirement = Requirement(
        "curve", "Its PRD Curve falls to its service level", prd("D(iv)"), CAPABILITY
    )
    if terms.base_mw is None or not terms.curve or case.loss_factor is None:
        losses = ["loss_factor"] if case.loss_factor is None else []
        yield all_given(requirement, terms, [*losses, "base_mw", "curve"])
    elif case.asset_count:
        level_mw = sum(
            (
                Decimal(each["service_level_mw"])
                for each in case.assets.values_list("details", flat=True)
            ),
            Decimal(0),
        )
        yield requirement.unless(
            curve_faults(
                case.curve, base_mw=terms.base_mw, service_level_mw=level_mw, rules=case.rules
            )
        )
        value = Requirement("value", "It has a Nominal PRD Value", prd("C"), ASSETS)
        yield (
            value.pending()
            if not case.assessed
            else value.judged(
                case.value_mw(), otherwise="Its service level leaves nothing to reduce."
            )
        )


def exclusive(case: CustomersCase) -> Iterator[Finding]:
    text = "No customer is in other load response or behind a sell offer"
    requirement = Requirement("exclusive", text, prd("B"), CAPABILITY)
    # Only once it is submitted, so that a draft can't be used to probe the operator's list.
    offered = OfferedAccount.objects.filter(delivery_year=case.year, zone=case.terms.zone_id)
    keys = offered.annotate(key=account_key("account_number")).values("key")
    taken = case.assets.filter(account_key__in=keys).values_list("account_number", flat=True)
    if case.revision.submitted_at and taken:
        yield requirement.failed(f"The operator's records have {listed(taken)} in an offer.")
    else:
        yield requirement.judged(case.terms.exclusive, otherwise="State that none is.")


def exception_approved(case: CustomersCase) -> Iterator[Finding]:
    if not case.terms.automation_exception:
        return
    plans = Plan.objects.filter(
        zone=case.terms.zone_id,
        revision__in=case.year.registrations.filter(organisation=case.organisation).values(
            "in_force"
        ),
    )
    approved = {key_of_account(line) for plan in plans for line in plan.exceptions.splitlines()}
    customers = list(case.assets.values_list("account_key", "details"))
    single = len({key for key, _ in customers}) == 1 and not any(
        int(details.get("customers", 1)) > 1 for _, details in customers
    )
    text = "An exception to automation is for one customer, and is in an approved plan"
    yield Requirement("exception", text, prd("D(vi)"), CAPABILITY).judged(
        single and customers[0][0] in approved,
        otherwise="Register that customer alone, under an account number that your approved plan "
        "for this zone names as an exception.",
    )


_BOTH = [placed, has_customers, on_time, takes_effect, not_contested]
LOAD_MANAGEMENT = [*_BOTH, nominated]
PRD = [*_BOTH, customers_named, responds, exclusive, exception_approved]
