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
    theirs = Revision.objects.filter(
        registration__resource__in=[each.resource_id for each in found]
    )
    # A draft's mark changes with its assets, so the answer can be remembered under their marks.
    return _resources_of(case, dict(theirs.order_by("pk").values_list("pk", "assets_mark")))


@remembered
def _resources_of(case: MisoCase, marks: dict[int, UUID]) -> list[int]:
    shared = Asset.objects.filter(
        revision__in=marks, account_key__in=case.assets.values("account_key")
    )
    return list(
        shared.order_by().values_list("revision__registration__resource", flat=True).distinct()
    )
