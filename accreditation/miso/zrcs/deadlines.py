from collections.abc import Iterator
from functools import cache

from django.db.models import Exists, OuterRef
from django.urls import reverse, reverse_lazy

from accreditation.miso.models import Holding, Transfer
from core import clock
from markets.miso.models import MARKET
from markets.miso.queries import rules_for
from participants.models import Organisation
from participants.queries import Ability
from registrations import deadlines, outlines
from registrations.deadlines import Deadline, Many
from registrations.miso.programme import LMR
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.periods import Season


@deadlines.source_of_owners
def _conversions(organisation: Organisation) -> Iterator[Deadline]:
    today = clock.today(MARKET_ZONE)
    unconverted = organisation.registrations.filter(
        ~Exists(Holding.objects.filter(registration=OuterRef("pk"))),
        resource__programme=LMR.key,
        planning_year__start_year__gte=today.year,
    ).exclude(in_force=None)
    for each in outlines.of(unconverted):
        if today <= (due := each.deadline("conversion_due")):
            yield Deadline(
                key=f"convert:{each.pk}",
                title=f"Confirm the capacity of {each}, and convert it to ZRCs",
                day=due,
                link=reverse_lazy("miso-zrcs", args=[each.pk]),
            )


@deadlines.source
def _transfers(organisation: Organisation) -> Iterator[Many[Transfer]]:
    """A transfer has no deadline of its own, so it shows the next one that its credits face."""
    operating = Organisation.Role.OPERATOR in organisation.roles and MARKET in organisation.markets
    waiting = (
        Transfer.objects.filter(state=Transfer.State.ACCEPTED)
        if operating
        else Transfer.objects.filter(state=Transfer.State.PROPOSED, buyer=organisation)
    )
    rules_of, today = cache(rules_for), clock.today(MARKET_ZONE)

    def deadline(transfer: Transfer) -> Deadline:
        year = transfer.holding.registration.planning_year
        days = (rules_of(year).dates[key] for key in ("frap_due", "auction_closes"))
        last_day = year.period.last_day_of(Season(transfer.holding.season))
        return Deadline(
            key=f"transfer:{transfer.pk}:{transfer.state}",
            title=f"{'Confirm' if operating else 'Accept'} the transfer of {transfer}",
            day=next((day for day in days if day >= today), last_day),
            link=reverse("transfers"),
        )

    waiting = waiting.select_related(
        "buyer",
        "holding__organisation",
        "holding__registration__resource",
        "holding__registration__planning_year",
    )
    ability = Ability.REVIEW if operating else Ability.SUBMIT
    for rows in deadlines.groups(
        waiting, "holding__registration__planning_year", "holding__season"
    ):
        yield Many(rows=rows, deadline=deadline, ability=ability)
