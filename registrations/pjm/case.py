from collections import defaultdict
from datetime import date, datetime
from decimal import Decimal
from functools import cached_property

from django.db.models import QuerySet

from registrations.case import Case
from registrations.models import Asset, Figure
from registrations.pjm import points
from registrations.pjm.models import Plan, Substation, Terms
from rulebook.periods import DAY, PlanningYear, Season
from rulebook.pjm.parameters import PjmRules
from rulebook.pjm.prd.curves import Point
from rulebook.pjm.products import Product
from rulebook.quantities import exact


def earliest_day(year: PlanningYear, *, submitted_at: datetime) -> date:
    return max(year.first_day, PjmRules.day_of(submitted_at) + DAY)


class PjmCase(Case):
    @cached_property
    def rules(self) -> PjmRules:
        return PjmRules.for_year(self.year.period, self.overrides)

    def last_day_of(self, season: Season) -> date:
        """The summer period ends with the following May, so all hold to the year's end."""
        return self.year.period.last_day

    def value_mw(self, season: Season = Season.SUMMER) -> Decimal:
        figure = self.figures.get((Figure.CAPACITY, season))
        return exact(figure.mw) if figure else Decimal(0)


class CustomersCase(PjmCase):
    """A Load Management or PRD registration."""

    terms_relation = "pjm_terms"

    @cached_property
    def terms(self) -> Terms:
        return Terms.objects.select_related("zone", "edc", "lse").get(revision=self.revision)

    @property
    def product(self) -> Product | None:
        return Product(self.terms.product) if self.terms.product else None

    @property
    def curve(self) -> list[Point]:
        return points.parse(self.terms.curve)

    @property
    def earliest_day(self) -> date:
        """On which anything that it adds can count."""
        return earliest_day(self.year.period, submitted_at=self.as_of)

    @property
    def effective_on(self) -> date:
        return self.terms.effective_on or self.earliest_day

    def assets_in(self, season: Season) -> QuerySet[Asset]:
        """A customer is with one provider for the whole year (RAA Schedule 6.1 B)."""
        return self.assets.exclude(
            account_key__in=self.registration.lost_contests.values("account_key")
        )

    @cached_property
    def totals(self) -> defaultdict[str, Decimal]:
        """Of each of the customers' columns."""
        found = defaultdict[str, Decimal](Decimal)
        for details in self.assets_in(Season.SUMMER).values_list("details", flat=True):
            for name, text in details.items():
                found[name] += Decimal(text)
        return found

    def peak_load_mw(self, season: Season) -> Decimal:
        """What a reduction is measured from."""
        if self.product is Product.PRD and not self.rules.firm_service.value:
            return self.totals["expected_peak_load_mw"]
        if self.product is not Product.PRD and season is Season.WINTER:
            return self.totals["winter_peak_load_mw"]
        return self.totals["peak_load_contribution_mw"]

    @property
    def loss_factor(self) -> Decimal | None:
        """Before 2022/23, PRD's load is compared with its service level as metered."""
        as_metered = self.product is Product.PRD and not self.rules.firm_service.value
        return Decimal(1) if as_metered else self.terms.loss_factor


class PlanCase(PjmCase):
    terms_relation = "pjm_plan"

    @cached_property
    def terms(self) -> Plan:
        return Plan.objects.select_related("zone").get(revision=self.revision)

    @cached_property
    def substations(self) -> list[Substation]:
        return list(self.revision.pjm_substations.all())

    @property
    def is_addition(self) -> bool:
        return self.terms.auction == Plan.Auction.THIRD

    @property
    def due_on(self) -> date:
        return self.extended(self.rules.dates["additions_due" if self.is_addition else "plans_due"])

    @property
    def loss_factor(self) -> Decimal | None:
        return self.terms.loss_factor if self.rules.firm_service.value else Decimal(1)
