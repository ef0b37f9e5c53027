"""A small MISO market, and registrations taken through the real operations.

The clock starts on 2026-01-20, and registrations are for Summer 2026 unless a test says otherwise.

Every meter here has the same made-up hourly load, times its `scale`: 1 MW from 08:00 to 20:00 and
0.4 MW otherwise, except for 0.1 MW in the hour from 12:00 on 2025-08-14 and 2026-04-14. So:

- the peak contribution is 1 MW, and the test from 11:00 to 12:00 on those days shows 0.9 MW;
- a firm service level's required start is 0.8 MW, and a level of 0.2 MW earns 0.8 MW.
"""

from datetime import date, timedelta
from decimal import Decimal
from functools import cache, cached_property
from itertools import count

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from markets.miso import shipped
from markets.miso.models import CPNode, LocalBalancingAuthority
from markets.models import PlanningYear
from metering.operations import store_file
from participants.models import Membership
from registrations import programmes
from registrations.miso.operations import terms, verifying
from registrations.miso.programme import LMR
from registrations.operations import assessing, assets, documents, drafting, transitions
from testing.miso.operations import deferring, tests
from tests import factories
from tests.support.clock import moment
from tests.support.remembering import fresh, remembered

DROPS = [moment("2025-08-14 12:00"), moment("2026-04-14 12:00")]
TEST = {"start": moment("2025-08-14 11:00"), "end": moment("2025-08-14 12:00")}
LATER_TEST = {"start": moment("2026-04-14 11:00"), "end": moment("2026-04-14 12:00")}
FIRM_SERVICE = {"baseline": "firm_service", "firm_service_level_mw": Decimal("0.2")}
_numbers = count(1001)


def pdf(name="paper.pdf", text="Made up"):
    return SimpleUploadedFile(name, f"%PDF-1.4\n{text}\n".encode())


def usual_load(at):
    return 0.1 if at in DROPS else 1 if 8 <= at.hour < 20 else 0.4


def meter_file(meter, *, first="2025-06-01", until="2025-09-01", scale=1, load=usual_load):
    rows = (f"{meter},{stamp},{load(at) * scale:g}" for at, stamp in _hours(first, until))
    return SimpleUploadedFile(
        f"{meter}.csv", "\n".join(["meter,interval_start,mw", *rows]).encode()
    )


@cache
def _hours(first, until):
    start, end = moment(first), moment(until)
    hours = (start + timedelta(hours=n) for n in range((end - start) // timedelta(hours=1)))
    return [(at, at.isoformat()) for at in hours]


class Party:
    """An organisation, and one administrator who can do everything for it."""

    def __init__(self, name, *roles):
        self.organisation = factories.organisation(*roles, name=name)
        self.user = factories.member(self.organisation)

    def __repr__(self):
        return f"Party({self.organisation.pk})"


class Market:
    def __init__(self):
        # A test that commits has emptied the tables that migrating filled.
        shipped.install()
        self.operator = Party("Sample Operator", "operator")
        self.lba = Party("Prairie Balancing", "lba")
        self.lse = Party("Prairie Retail", "lse")
        self.rerra = Party("Prairie Commission", "rerra")
        self.arc = Party("Northwind Aggregation", "mp", "arc")
        self.area = LocalBalancingAuthority.objects.get(code="AMIL")
        self.area.organisation = self.lba.organisation
        self.area.save()
        self.cpnode = CPNode.objects.create(name="AMIL.SAMPLE", lba=self.area)

    @cached_property
    @remembered
    def rival(self):
        return Party("Southgate Flex", "mp", "arc")

    @cached_property
    @remembered
    def utility(self):
        return Party("Riverton Electric", "mp", "lse")

    @cached_property
    @remembered
    def other_lse(self):
        return Party("Lakeside Supply", "lse")

    def year(self, start_year=2026):
        return PlanningYear.objects.get(market="miso", start_year=start_year)

    def owner(self, registration):
        members = Membership.objects.filter(organisation=registration.organisation_id)
        return members.select_related("user").earliest("pk").user

    def empty_draft(self, party=None, *, name="Mill", year=2026):
        party = party or self.arc
        return drafting.start(
            by=party.user,
            organisation=party.organisation,
            programme=LMR,
            planning_year=self.year(year),
            name=name,
        )

    @remembered
    def draft(
        self,
        party=None,
        *,
        name="Mill",
        year=2026,
        accounts=(None,),
        test=TEST,
        data=None,
        **fields,
    ):
        """One that is ready to submit: an asset for each account, and a targeted reduction.

        `data` goes to `meter_file`, and `fields` to `terms.change`.
        """
        party = party or self.arc
        registration = self._with_assets(party, name, year, accounts, data or {})
        least = {"summer": 5, "fall": 3, "winter": 5, "spring": 3}
        usual = {
            "seasons": ["summer"],
            "lba": self.area,
            "cpnode": self.cpnode,
            "lse": party.organisation
            if "lse" in party.organisation.roles
            else self.lse.organisation,
            "rerra": self.rerra.organisation,
            "baseline": "reduction",
            "method": "meter_before",
            "notification_hours": 2,
            "duration_hours": 4,
            "by_season": {season: {"interruptions": count} for season, count in least.items()},
            "not_generation_alone": True,
            "exclusive_rights": True,
            "communication": "By phone",
            "curtailment": "Stop the line",
            "curtailment_hours": 1,
            "sustains": True,
        }
        terms.change(registration, by=party.user, **usual | fields)
        if test:
            tests.record(registration, by=party.user, all_curtailed=True, **test)
        self.attach_needed(registration)
        return registration

    @remembered
    def _with_assets(self, party, name, year, accounts, data):
        """First, because it costs the most and many drafts have it in common."""
        registration = self.empty_draft(party, name=name, year=year)
        for account in accounts:
            self.add_asset(registration, account=account, **data)
        return registration

    def add_asset(self, registration, *, account=None, **data):
        number, user = next(_numbers), self.owner(registration)
        asset = assets.add(
            registration,
            by=user,
            name=f"Site {number}",
            account_number=account or f"00-{number}",
            meter_number=f"M{number}",
            address=f"{number} Sample Street",
            reduction_mw=Decimal(str(data.get("scale", 1))),
        )
        self.upload(registration, asset.meter_number, **data)
        return asset

    def upload(self, registration, meter, **data):
        store_file(
            by=self.owner(registration),
            organisation=registration.organisation,
            file=meter_file(meter, **data),
        )

    def attach_needed(self, registration):
        case = self.case(registration)
        for kind in LMR.document_kinds:
            if kind.needed(case) and kind.key not in {each.kind for each in case.documents}:
                documents.attach(
                    registration,
                    by=self.owner(registration),
                    kind=kind.key,
                    file=pdf(f"{kind.key}.pdf"),
                )

    def defer(self, registration, *, expected_mw="0.9", **items):
        usual = {
            "officer_name": "A. Officer",
            "officer_title": "Vice President",
            "company_name": registration.organisation.name,
            "nerc_id": "NCR00000",
            "resource_name": registration.name,
            "lba": self.area,
            "test_expected_on": date(2026, 4, 30),
            "operating": True,
        }
        return deferring.give_notice(
            registration,
            by=self.owner(registration),
            expected_mw=Decimal(expected_mw),
            **usual | items,
        )

    def act(self, name, registration, **given):
        """Any transition, by whoever it is for."""
        deciding = name in ("accredit", "return", "reject")
        by = given.pop("by", None) or (self.operator.user if deciding else self.owner(registration))
        transitions.act(name, registration, by=by, **{"certified": True, **given})
        return registration

    @remembered
    def submitted(self, party=None, **options):
        return self.act("submit", self.draft(party, **options))

    def review(self, registration, role):
        registration.refresh_from_db()
        return registration.submitted.reviews.get(role=role, ended=False)

    def verify(self, registration, *, contribution_mw="1"):
        """As the LBA and the LSE, where they have yet to."""
        registration.refresh_from_db()
        revision = registration.submitted
        for review in revision.reviews.filter(duty="verify", outcome="pending"):
            verifying.finish(
                review,
                by=review.organisation.memberships.earliest("pk").user,
                confirm_rest=True,
                in_load_obligation=True,
                contributions=dict.fromkeys(revision.seasons, Decimal(contribution_mw)),
            )
        return registration

    def accredit(self, registration, **verification):
        return self.act("accredit", self.verify(registration, **verification))

    @remembered
    def accredited(self, party=None, **options):
        return self.accredit(self.submitted(party, **options))

    def case(self, registration):
        """Of the draft, or else of the latest submission."""
        registration.refresh_from_db()
        return programmes.case_of(registration.draft or registration.submitted)

    def findings(self, registration):
        """By key. A draft's figures are brought up to date first."""
        return {
            finding.key: finding for finding in programmes.findings_of(self._assessed(registration))
        }

    def failed(self, registration):
        return {
            key: each.message for key, each in self.findings(registration).items() if each.blocks
        }

    def figures(self, registration, season="summer"):
        """In MW, by key. A draft's are brought up to date first."""
        found = self._assessed(registration).figures
        return {key: figure.mw for (key, each), figure in found.items() if each == season}

    def _assessed(self, registration):
        registration.refresh_from_db()
        if registration.draft:
            assessing.assess_now(registration.draft, cause="A test looked")
        return self.case(registration)


@pytest.fixture
def market(db, clock, monkeypatch):
    with fresh(Market, patched=lambda: any(vars(monkeypatch).values())) as market:
        yield market
