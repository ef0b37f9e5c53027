"""What the rules ask of a Demand Resource as a whole, and of its plan."""

from collections.abc import Iterator

from django.db.models import Q

from core.templatetags.figures import day
from registrations import claims
from registrations.common import ASSETS
from registrations.findings import Finding, Requirement, listed
from registrations.isone.case import IsoneCase
from registrations.isone.models import Terms
from registrations.isone.programme import DEMAND_RESOURCE
from registrations.isone.sections import PLAN, RESOURCE
from rulebook import wording
from rulebook.isone import clauses
from rulebook.isone.kinds import ResourceType

DEFINED = clauses.defined("Demand Resource")


def described(case: IsoneCase) -> Iterator[Finding]:
    terms = case.terms
    asked = {
        "its type": terms.resource_type,
        "its Load Zone": terms.zone,
        "whether it is new or existing": terms.standing,
    }
    lacking = [words for words, answer in asked.items() if not answer]
    yield Requirement("described", "It has a type and one Load Zone", DEFINED, RESOURCE).judged(
        not lacking, otherwise=f"Choose {listed(lacking)}."
    )
    yield Requirement("assets", "It has at least one customer's site", DEFINED, ASSETS).judged(
        case.asset_count, otherwise="Add each site that has a measure as an asset."
    )


def new_or_existing(case: IsoneCase) -> Iterator[Finding]:
    if not (case.terms.standing and case.measures):
        return
    installed = [
        each for each in case.measures if each.measure.installed_on <= case.original_dated_on
    ]
    if case.terms.existing:
        clause = clauses.defined("Existing Demand Resources")
        yield Requirement(
            "standing", "An existing resource is implemented", clause, RESOURCE
        ).judged(
            installed, otherwise="None of its measures is installed yet, so it is a new resource."
        )
        return
    clause = clauses.defined("New Demand Resources")
    requirement = Requirement("standing", "A new resource isn't yet implemented", clause, RESOURCE)
    already = f"Already installed: {listed(installed)}."
    if not installed:
        yield requirement.passed()
    elif case.terms.new_because:
        yield requirement.warning(f"{already} The operator judges whether it counts as new.")
    else:
        yield requirement.failed(f"{already} Say why it counts as new, or register it as existing.")


def planned(case: IsoneCase) -> Iterator[Finding]:
    asked = {
        "how reductions are measured": case.terms.methods,
        "the basis of the estimates": case.terms.estimates,
        "the audit procedures": case.terms.audits,
    }
    lacking = [words for words, answer in asked.items() if not answer.strip()]
    text = "The plan gives its methods, estimates and audit procedures"
    yield Requirement("plan", text, clauses.EXISTING, PLAN).judged(
        not lacking, otherwise=f"Describe {listed(lacking)}."
    )


def responds(case: IsoneCase) -> Iterator[Finding]:
    if case.resource_type is not ResourceType.REAL_TIME:
        return
    minutes, most = case.terms.response_minutes, case.rules.response_minutes.value
    faults = {
        "Say how long it takes to curtail.": minutes is None,
        f"It must curtail within {wording.count(most, 'minute')}.": (minutes or 0) > most,
        "Confirm that it stays curtailed until it is told to restore.": not case.terms.holds,
    }
    text = "It curtails in time, and until it is restored"
    yield Requirement("responds", text, clauses.REAL_TIME, PLAN).unless(
        fault for fault, found in faults.items() if found
    )


def on_time(case: IsoneCase) -> Iterator[Finding]:
    if case.terms.standing == Terms.Standing.NEW and not case.revision.is_amendment:
        due = case.deadline("new_qualification_due")
        yield Requirement("on_time", "A new resource is submitted in time", clauses.NEW, "").judged(
            case.dated_on <= due,
            otherwise=f"New resources for {case.year} were due by {day(due)}. Ask for an "
            "extension, or register it for a later commitment period.",
        )


def counted_once(case: IsoneCase) -> Iterator[Finding]:
    """A registration outlasts its year, so one of another year can hold the same account.

    A draft is compared only with its own organisation's, so it can't probe for others'.
    """
    if not case.undecided:
        return
    same_account = Q(
        account_key__in=case.assets.values("account_key"),
        revision__account_scope=DEMAND_RESOURCE.account_scope(case),
    )
    others = (
        claims.standing_assets()
        .filter(revision__registration__resource__programme=DEMAND_RESOURCE.key)
        .filter(same_account | Q(meter__in=case.assets.values("meter")))
        .exclude(revision__registration__resource=case.registration.resource_id)
        .exclude(revision__registration__planning_year=case.year)
    )
    if case.revision.submitted_at is None:
        others = others.filter(revision__registration__organisation=case.organisation)
    shared = case.assets.filter(
        Q(account_key__in=others.values("account_key")) | Q(meter__in=others.values("meter"))
    )
    if shared:
        text = "No measure counts in two resources"
        yield Requirement("counted_once", text, clauses.EXISTING, ASSETS).warning(
            f"A resource of another commitment period also has {listed(shared)}. The plan must "
            "show that these are other measures."
        )


CHECKS = [described, new_or_existing, planned, responds, on_time, counted_once]
