"""PJM's three things to register: Load Management, PRD, and the plan that commits PRD."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime
from typing import TypeVar

from core.templatetags.figures import day
from markets.models import PlanningYear
from markets.pjm.models import MARKET
from markets.pjm.queries import rules_for
from participants.models import Organisation
from participants.queries import with_role
from registrations.models import Review, Revision
from registrations.pjm.asset_fields import ALIASES
from registrations.pjm.asset_fields import LOAD_MANAGEMENT as LOAD_MANAGEMENT_COLUMNS
from registrations.pjm.asset_fields import PRD as PRD_COLUMNS
from registrations.pjm.case import CustomersCase, PjmCase, PlanCase
from registrations.pjm.models import Plan, Terms
from registrations.programmes import Programme, Reviewer
from rulebook.periods import DAY, Period, Season
from rulebook.pjm.calendar import MARKET_ZONE
from rulebook.pjm.parameters import FIRM_SERVICE, PjmRules, prd
from rulebook.pjm.products import Product

Role = Organisation.Role
C = TypeVar("C", bound=PjmCase)

# The keys of the sections where terms are filled in.
ABOUT, CAPABILITY, METHOD, EQUIPMENT = "about", "capability", "method", "equipment"
_PARTIES = ["edc", "lse", "affiliation", "effective_on"]


class PjmProgramme(Programme[C]):
    market = MARKET
    seasons = (Season.SUMMER, Season.WINTER)
    certification = "I certify that all this is accurate and complete."
    contest_clause = prd("B")
    terms_model: type[Terms | Plan]
    # The fields of its terms that each section asks for.
    fields: Mapping[str, Sequence[str]]
    # Begins each unique name.
    prefix: str

    def begin(self, revision: Revision) -> None:
        revision.seasons = [season.value for season in self.seasons]
        revision.save(update_fields=["seasons"])
        self.terms_model(revision=revision, **self.first_terms()).save()

    def first_terms(self) -> dict[str, str]:
        return {}

    def reviewers(self, case: C) -> list[Reviewer]:
        due_on = case.rules.business_days.shift(case.today, case.rules.review_business_days.value)
        operator = with_role(Role.OPERATOR, market=MARKET).earliest("pk")
        return [Reviewer(operator, Role.OPERATOR, Review.Duty.DECIDE, due_on)]

    def verification_stands(self, case: C) -> bool:
        return False

    def contests_settled_on(self, year: PlanningYear) -> date:
        return rules_for(year).dates["registrations_due"]

    def request_due_on(self, year: PlanningYear, *, today: date) -> date:
        rules = rules_for(year)
        return rules.business_days.shift(today, rules.contract_business_days.value)

    def stops_on(self, case: C) -> date:
        return case.year.period.last_day

    def milestones_of(self, organisation: Organisation) -> set[str]:
        takes_part = {Role.MARKET_PARTICIPANT, Role.OPERATOR} & set(organisation.roles)
        return {"registrations_due", *(["plans_due", "additions_due"] if takes_part else [])}

    def unique_name(self, case: C) -> str:
        zone = self.terms_model.objects.get(revision=case.revision).zone
        return f"{zone.code}.{self.prefix}.{case.registration.resource_id}"


class OfCustomers(PjmProgramme[CustomersCase]):
    case_class = CustomersCase
    terms_model = Terms
    asset_aliases = ALIASES

    def registrable(self, year: PlanningYear, *, now: datetime) -> bool:
        """Load can be added during the year, but no sooner than the year before."""
        return (year.period - 1).first_day <= PjmRules.day_of(now) < year.period.last_day

    def due_on(self, case: CustomersCase) -> date:
        due_on = case.extended(case.rules.dates["registrations_due"])
        return due_on if case.today <= due_on else case.year.period.last_day - DAY

    def amendment_faults(self, case: CustomersCase) -> list[str]:
        return []

    def load_periods(self, case: CustomersCase) -> dict[Season, Period]:
        """The year before's. No figure rests on it, but it shows what the customers draw."""
        before = case.year.period - 1
        return {season: before.period_of(season, zone=MARKET_ZONE) for season in case.seasons}

    def reviewers(self, case: CustomersCase) -> list[Reviewer]:
        (deciding,) = super().reviewers(case)
        notified = [(case.terms.edc, Role.EDC), (case.terms.lse, Role.LSE)]
        return [
            *(
                Reviewer(utility, role, Review.Duty.OBSERVE, deciding.due_on)
                for utility, role in notified
                if utility and utility != case.organisation
            ),
            deciding,
        ]

    def account_scope(self, case: CustomersCase) -> str:
        return f"edc:{case.terms.edc_id}"


class LoadManagement(OfCustomers):
    key = "pjm_load_management"
    name = "PJM Load Management"
    prefix = "LM"
    asset_fields = LOAD_MANAGEMENT_COLUMNS
    fields = {
        ABOUT: ["zone", "product", *_PARTIES],
        CAPABILITY: ["summer_mw", "winter_mw", "loss_factor"],
    }


class PriceResponsiveDemand(OfCustomers):
    key = "pjm_prd"
    name = "PJM Price Responsive Demand"
    prefix = "PRD"
    asset_fields = PRD_COLUMNS
    fields = {
        ABOUT: ["zone", "substation", *_PARTIES],
        CAPABILITY: ["loss_factor", "base_mw", "curve", "automation_exception", "exclusive"],
    }

    def registrable(self, year: PlanningYear, *, now: datetime) -> bool:
        return Product.PRD.exists_in(year.period) and super().registrable(year, now=now)

    def first_terms(self) -> dict[str, str]:
        return {"product": Product.PRD}


class PrdPlan(PjmProgramme[PlanCase]):
    key = "pjm_prd_plan"
    name = "PJM PRD Plan"
    prefix = "PLAN"
    case_class = PlanCase
    terms_model = Plan
    has_assets = False
    lapses = False
    due_facts = {"auction": "pjm_plan__auction"}
    certification = (
        "I certify that this plan is accurate and complete. Once approved it is a firm "
        "commitment, whether or not its forecasts come true."
    )
    fields = {
        ABOUT: ["zone", "auction", "loss_factor", "reservation_prices"],
        METHOD: ["method", "assumptions", "past_compliance"],
        EQUIPMENT: [
            "equipment",
            "milestones",
            "operational_on",
            "metering",
            "meter_error_percent",
            "meets_utility_accuracy",
            "automated",
            "exceptions",
        ],
    }

    def registrable(self, year: PlanningYear, *, now: datetime) -> bool:
        opens = rules_for(year).dates["third_auction_opens"]
        return Product.PRD.exists_in(year.period) and PjmRules.day_of(now) < opens

    def begin(self, revision: Revision) -> None:
        super().begin(revision)
        case = self.case(revision)
        if case.today >= case.rules.dates["base_auction_opens"]:
            Plan.objects.filter(revision=revision).update(auction=Plan.Auction.THIRD)

    def due_on(self, case: PlanCase) -> date:
        return self.last_day_to_change(case) if case.revision.is_amendment else case.due_on

    def last_day_to_change(self, case: PlanCase) -> date:
        """An approved plan for 2022/23 alone could be withdrawn or modified."""
        rules = case.rules
        return rules.dates["base_auction_opens"] - rules.withdrawal_days.value * DAY

    def amendment_faults(self, case: PlanCase) -> list[str]:
        if case.year.period != FIRM_SERVICE:
            return [
                f"An approved plan is a firm commitment ({prd('C')}). You can transfer it to "
                "another provider, or add to it with a plan for the Third Incremental Auction."
            ]
        last_day = self.last_day_to_change(case)
        late = f"A plan for {case.year} could be changed until {day(last_day)} ({prd('C')})."
        return [late] if case.today > last_day else []

    def load_periods(self, case: PlanCase) -> dict[Season, Period]:
        return {}

    def account_scope(self, case: PlanCase) -> str:
        return ""


LOAD_MANAGEMENT, PRD, PLAN = LoadManagement(), PriceResponsiveDemand(), PrdPlan()
