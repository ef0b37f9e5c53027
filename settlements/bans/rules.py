from collections.abc import Iterator

from registrations import common, programmes
from registrations.case import Case
from registrations.findings import Finding, Requirement, listed
from settlements.models import Ban


def not_banned(case: Case) -> Iterator[Finding]:
    """It says that an account is banned, and never why or with whom."""
    programme = programmes.of(case.registration)
    bans = Ban.objects.filter(market=programme.market, lifted_at=None)
    if not bans.exists():
        return
    requirement = Requirement(
        "not_banned",
        "Neither the participant nor an account is banned",
        "The operator's finding of fraud",
        common.ASSETS,
    )
    keys = (
        bans.filter(account_scope=programme.account_scope(case))
        .exclude(account_key="")
        .values("account_key")
    )
    faults = []
    if bans.filter(organisation=case.organisation).exists():
        faults.append(f"{case.organisation} is banned from the market.")
    if numbers := list(
        case.assets.filter(account_key__in=keys).values_list("account_number", flat=True)
    ):
        faults.append(f"Account {listed(numbers)} is banned, and nobody can register it.")
    yield requirement.unless(faults)
