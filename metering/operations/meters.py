from collections.abc import Mapping

from django.db import transaction

from metering.batches import batched
from metering.models import Meter
from participants.models import Organisation

METERS_PER_QUERY = 5000


@transaction.atomic
def meters_for(*, organisation: Organisation, sites: Mapping[str, str]) -> dict[str, Meter]:
    """Find or create the meters with these numbers, and name their sites.

    The caller has checked its user's permission, and records what it did in the history.
    """
    meters: dict[str, Meter] = {}
    # Everyone takes the rows in the same order, so two imports can't deadlock.
    for numbers in batched(sorted(sites), METERS_PER_QUERY):
        found = {meter.number: meter for meter in organisation.meters.filter(number__in=numbers)}
        written = Meter.objects.bulk_create(
            [
                Meter(organisation=organisation, number=number, site=sites[number])
                for number in numbers
                if number not in found or found[number].site != sites[number]
            ],
            update_conflicts=True,
            unique_fields=["organisation", "number"],
            update_fields=["site"],
        )
        meters |= found | {meter.number: meter for meter in written}
    return meters
