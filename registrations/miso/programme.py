import re
from datetime import date, datetime

from django.db.models import Q

from core.errors import Refused
from core.templatetags.figures import day
from markets.miso.models import MARKET
from markets.miso.queries import rules_for
from markets.models import PlanningYear
from participants.models import Organisation
from participants.queries import with_role
from registrations.miso.asset_fields import ALIASES, FIELDS
from registrations.miso.case import MisoCase
from registrations.miso.models import SeasonTerms, Terms
from registrations.models import Review, Revision
from registrations.programmes import Programme, Reviewer
from rulebook.miso import calendar
from rulebook.miso.parameters import AMENDMENTS, ARC
from rulebook.periods import DAY, Period, Season

Role = Organisation.Role

_PARTICIPANT_DATES = {
    "registration_opens",
    "renewals_due",
    "deferral_notice_due",
    "frap_registrations_due",
    "new_registrations_due",
    "amendments_due",
    "credit_due",
    "conversion_due",
    "auction_opens",
}
_REVIEWER_DATES = {"registration_opens", "renewals_due", "new_registrations_due"}
_DATES_BY_ROLE: dict[str, set[str]] = {
    Role.MARKET_PARTICIPANT: _PARTICIPANT_DATES,
    Role.ARC: _PARTICIPANT_DATES | {"duplicates_settled"},
    Role.OPERATOR: _PARTICIPANT_DATES | {"duplicates_settled"},
    Role.LSE: _REVIEWER_DATES | {"demand_forecasts_due", "frap_registrations_due"},
    Role.LBA: _REVIEWER_DATES,
    Role.RERRA: _REVIEWER_DATES,
}


class LoadModifyingResource(Programme[MisoCase]):
    key = "miso_lmr"
    due_facts = {
        "renews": Q(registration__renews__isnull=False),
        "has_prior_names": Q(miso_terms__prior_names__regex=r"\S"),
    }
    market = MARKET
    name = "MISO Demand Resource"
    case_class = MisoCase
    certification = (
        "I certify that this registration is accurate and complete, and that no other party is "
        "registering its megawatts."
    )
    contest_clause = ARC
    review_url_name = "miso-review"
    asset_fields = FIELDS
    asset_aliases = ALIASES

    def registrable(self, year: PlanningYear, *, now: datetime) -> bool:
        return calendar.market_day(now) <= rules_for(year).dates["conversion_due"]

    def begin(self, revision: Revision) -> None:
        registrant = revision.registration.organisation
        own_lse = registrant if Role.LSE in registrant.roles else None
        Terms.objects.create(
            revision=revision, lse=own_lse, by_arc=acts_as_arc(registrant, lse=own_lse)
        )
        SeasonTerms.objects.bulk_create(
            SeasonTerms(revision=revision, season=season) for season in Season
        )

    def due_on(self, case: MisoCase) -> date:
        if case.is_correction:
            return case.deadline("conversion_due")
        if case.revision.is_amendment:
            return case.deadline("amendments_due")
        # After a rejection the manual calls the next submission a new registration (§4.2.7.4).
        if case.is_renewal and not case.follows_a_rejection:
            return case.deadline("renewals_due")
        return case.deadline("new_registrations_due")

    def amendment_faults(self, case: MisoCase) -> list[str]:
        faults = []
        if case.today > (due := case.deadline("amendments_due")):
            faults.append(f"Amendments were due by {day(due)} ({AMENDMENTS}).")
        if case.original_dated_on > (cutoff := case.deadline("uncapped_submissions_due")):
            faults.append(
                f"Only a registration submitted by {day(cutoff)} can be amended, and this one "
                f"counts from {day(case.original_dated_on)} ({AMENDMENTS})."
            )
        return faults

    def load_periods(self, case: MisoCase) -> dict[Season, Period]:
        return case.load_periods

    def reviewers(self, case: MisoCase) -> list[Reviewer]:
        rules, terms = case.rules, case.terms
        decide_by = case.today + rules.review_days.value * DAY
        operator = with_role(Role.OPERATOR, market=MARKET).earliest("pk")
        deciding = Reviewer(operator, Role.OPERATOR, Review.Duty.DECIDE, decide_by)
        if not terms.by_arc:
            return [deciding]
        lba = terms.lba and terms.lba.organisation
        if not (lba and terms.lse and terms.rerra):
            raise Refused("An aggregator's registration needs its LBA, its LSE and its regulator.")
        verify_by = min(
            rules.business_days.shift(case.today, rules.verification_business_days.value), decide_by
        )
        return [
            Reviewer(lba, Role.LBA, Review.Duty.VERIFY, verify_by),
            Reviewer(terms.lse, Role.LSE, Review.Duty.VERIFY, verify_by),
            Reviewer(terms.rerra, Role.RERRA, Review.Duty.OBSERVE, decide_by),
            deciding,
        ]

    def verification_stands(self, case: MisoCase) -> bool:
        assert case.previous
        verified = Terms.objects.filter(revision__in=[case.revision, case.previous])
        return len(set(verified.values_list("lba", "lse", "rerra", "cpnode"))) == 1

    def account_scope(self, case: MisoCase) -> str:
        return f"lba:{case.terms.lba_id}"

    def contests_settled_on(self, year: PlanningYear) -> date:
        return rules_for(year).dates["duplicates_settled"]

    def request_due_on(self, year: PlanningYear, *, today: date) -> date:
        return today + rules_for(year).requested_document_days.value * DAY

    def stops_on(self, case: MisoCase) -> date:
        last_day = case.year.period.last_day
        return min(case.terms.retires_on or last_day, last_day)

    def milestones_of(self, organisation: Organisation) -> set[str]:
        return {key for role in organisation.roles for key in _DATES_BY_ROLE.get(role, ())}

    def unique_name(self, case: MisoCase) -> str:
        assert case.terms.lba
        words = "_".join(re.findall("[A-Z0-9]+", case.revision.name.upper()))[:30].strip("_")
        return f"{case.terms.lba.code}.{words or 'DR'}.{case.registration.resource_id}"


def acts_as_arc(registrant: Organisation, *, lse: Organisation | None) -> bool:
    """A utility that is also an aggregator isn't one for its own customers."""
    return Role.ARC in registrant.roles and lse != registrant


LMR = LoadModifyingResource()
