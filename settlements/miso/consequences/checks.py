from collections.abc import Iterable, Iterator
from uuid import UUID

from registrations.findings import Finding, Requirement
from registrations.memory import remembered
from registrations.miso.case import MisoCase
from registrations.models import Asset, Revision
from rulebook.miso.parameters import PERFORMANCE
from settlements.miso.models import Disqualification


def eligible_for_payments(case: MisoCase) -> Iterator[Finding]:
    """A warning, since it can still be registered and put in a plan. A new name doesn't hide it."""
    year, resource = case.year.period, case.registration.resource_id
    found = Disqualification.objects.filter(
        resource__organisation=case.organisation,
        first_day__lte=year.last_day,
        last_day__gte=year.first_day,
    )
    related = {resource, *_sharing_accounts(case, found)} if found else set()
    said = [
        f"{each}."
        if each.resource_id == resource
        else f"It shares accounts with {each.resource}: {str(each).lower()}."
        for each in found
        if each.resource_id in related
    ]
    if said:
        yield Requirement(
            "eligible", "It is eligible for capacity payments", PERFORMANCE, ""
        ).warning(" ".join(said))


def _sharing_accounts(case: MisoCase, found: Iterable[Disqualification]) -> list[int]:
    resources = [each.resource_id for each in found]
    theirs = Revision.objects.filter(registration__resource__in=resources).order_by("pk")
    marks = list(theirs.values_list("assets_mark", flat=True)) if case.memory_mark else []
    return _among(case, resources, marks)


@remembered
def _among(case: MisoCase, resources: list[int], marks: list[UUID]) -> list[int]:
    """`marks` change with those resources' assets, so that an old answer isn't remembered."""
    shared = Asset.objects.filter(
        revision__registration__resource__in=resources,
        account_key__in=case.assets.values("account_key"),
    )
    owners = shared.order_by().values_list("revision__registration__resource", flat=True)
    return list(owners.distinct())
