import re
from datetime import date, datetime

from django.db.models.functions import TruncDate

from core.errors import Refused
from markets.isone.models import MARKET, MARKET_NAME
from markets.isone.queries import rules_for
from markets.models import PlanningYear
from participants.models import Organisation
from participants.queries import with_role
from registrations.isone.case import IsoneCase
from registrations.isone.models import Terms
from registrations.models import Review, Revision
from registrations.programmes import Programme, Reviewer
from rulebook.isone import calendar, clauses
from rulebook.isone.milestones import MILESTONES
from rulebook.periods import DAY, Period, Season

Role = Organisation.Role


class DemandResource(Programme[IsoneCase]):
    """A registration holds from its commitment period on, until a later one replaces it."""

    key = "isone_demand_resource"
    market = MARKET
    lapses = False
    name = f"{MARKET_NAME} Demand Resource"
    case_class = IsoneCase
    certification = (
        "I certify that this registration and its Measurement and Verification Plan are accurate "
        "and complete, and that no other resource counts these measures."
    )
    contest_clause = clauses.EXISTING
    seasons = calendar.SEASONS
    due_facts = {
        "standing": "isone_terms__standing",
        "corrects_one_of": TruncDate("based_on__dated_at", tzinfo=calendar.MARKET_ZONE),
    }

    def registrable(self, year: PlanningYear, *, now: datetime) -> bool:
        """An existing resource can be brought in at any time, with the obligations that it has."""
        return calendar.market_day(now) <= year.period.last_day

    def begin(self, revision: Revision) -> None:
        revision.seasons = [season.value for season in self.seasons]
        revision.save(update_fields=["seasons"])
        Terms.objects.create(revision=revision)

    def due_on(self, case: IsoneCase) -> date:
        if case.revision.is_amendment:
            return case.year.period.last_day
        if case.terms.standing == Terms.Standing.NEW:
            return case.deadline("offers_due" if case.is_correction else "new_qualification_due")
        first = "existing_qualification_due" if case.terms.existing else "new_qualification_due"
        due = case.deadline(first)
        return due if case.dated_on <= due else case.year.period.last_day

    def amendment_faults(self, case: IsoneCase) -> list[str]:
        if case.today > case.year.period.last_day:
            return [f"{case.year} is over. Renew it to change its measures or its plan."]
        return []

    def load_periods(self, case: IsoneCase) -> dict[Season, Period]:
        """The latest whole summer and winter, of a resource that has been metered in them."""
        if not (case.terms.existing and any(each.measure.metered for each in case.measures)):
            return {}
        periods = {}
        for season, months in calendar.PEAK_MONTHS.items():
            latest = calendar.latest_peak_months(season, before=case.today)
            last = next(each for each in latest if each.month == months[-1])
            first = calendar.latest_peak_months(season, before=calendar.last_day_of(last) + DAY)[0]
            periods[season] = Period(calendar.period_of(first).start, calendar.period_of(last).end)
        return periods

    def reviewers(self, case: IsoneCase) -> list[Reviewer]:
        operator = with_role(Role.OPERATOR, market=MARKET).order_by("pk").first()
        if operator is None:
            raise Refused(f"No organisation is set up as the operator of {MARKET_NAME}.")
        due, notices = self.request_due_on(case.year, today=case.today), case.rules.dates
        if not case.terms.existing and not case.revision.is_amendment:
            due = max(notices["new_notices_due"], case.today)
        deciding = Reviewer(operator, Role.OPERATOR, Review.Duty.DECIDE, due)
        if (lse := case.terms.lse) and lse != case.organisation:
            return [Reviewer(lse, Role.LSE, Review.Duty.OBSERVE, due), deciding]
        return [deciding]

    def verification_stands(self, case: IsoneCase) -> bool:
        """A utility is only notified, so nothing has been verified."""
        return False

    def account_scope(self, case: IsoneCase) -> str:
        return f"zone:{case.terms.zone_id}"

    def contests_settled_on(self, year: PlanningYear) -> date:
        return rules_for(year).dates["new_notices_due"]

    def request_due_on(self, year: PlanningYear, *, today: date) -> date:
        return today + rules_for(year).plan_review_days.value * DAY

    def stops_on(self, case: IsoneCase) -> date:
        return case.portfolio.last_day if case.counted else case.year.period.last_day

    def milestones_of(self, organisation: Organisation) -> set[str]:
        takes_part = {Role.MARKET_PARTICIPANT, Role.ARC, Role.OPERATOR} & set(organisation.roles)
        return {each.key for each in MILESTONES} if takes_part else set()

    def unique_name(self, case: IsoneCase) -> str:
        assert case.terms.zone
        words = "_".join(re.findall("[A-Z0-9]+", case.revision.name.upper()))[:30].strip("_")
        return f"{case.terms.zone.code}.{words or 'DR'}.{case.registration.resource_id}"


DEMAND_RESOURCE = DemandResource()
