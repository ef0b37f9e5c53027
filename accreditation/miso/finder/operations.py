from datetime import datetime
from decimal import Decimal

from django.core.exceptions import ValidationError

from accreditation.miso.finder import searching, trial
from accreditation.miso.models import FoundTest, TestSearch
from core import jobs
from core.errors import Conflict
from participants.models import User
from participants.queries import Ability, require
from registrations.miso.operations import terms
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations.drafting import require_draft, save_valid
from registrations.operations.locking import locked
from testing.miso.evidence import Evidence
from testing.miso.models import RealPowerTest
from testing.miso.operations import tests


def start(
    registration: Registration,
    *,
    by: User,
    notification_hours: Decimal | None = None,
    firm_service_level_mw: Decimal | None = None,
) -> TestSearch:
    """The hours and the level are one more what-if, besides the usual ones."""
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration) as fresh:
        draft = require_draft(fresh)
        case = LMR.case(draft)
        searching.require_searchable(case)
        longest = case.rules.maximum_notification_hours
        if notification_hours and notification_hours > longest.value:
            raise ValidationError({"notification_hours": f"The most allowed is {longest.text}."})
        if draft.miso_searches.filter(job__finished_at=None).exists():
            raise Conflict("A search is already running. Wait for it to finish.")
        search = save_valid(
            TestSearch(
                revision=draft,
                notification_hours=notification_hours,
                firm_service_level_mw=firm_service_level_mw,
                started_by=by,
            )
        )
        search.job = jobs.enqueue(
            "accreditation.miso.finder.searching.complete",
            owner=registration.organisation_id,
            search_id=search.pk,
        )
        search.save(update_fields=["job"])
    return search


def adopt(found: FoundTest, *, by: User, all_curtailed: bool = False) -> RealPowerTest:
    """Make it the annual test, on the terms that it was found for. Its statement is made afresh."""
    registration = found.search.revision.registration
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration) as fresh:
        case = LMR.case(require_draft(fresh))
        same_assets = set(case.part(Evidence).meters) == found.asset_starts.keys()
        same_type = case.terms.firm_service == (found.firm_service_level_mw is not None)
        if not (case.revision == found.search.revision and same_assets and same_type):
            raise Conflict("The draft has changed since that search. Search again.")
        needed = {
            "notification_hours": found.notification_hours,
            "firm_service_level_mw": found.firm_service_level_mw,
        }
        if any(getattr(case.terms, name) != value for name, value in needed.items()):
            terms.change(fresh, by=by, what="its terms, to suit a test that was found", **needed)
        details = trial.method_details(case)
        for seasonal in case.revision.miso_tests.exclude(season=""):
            tests.remove(seasonal, by=by)
        starts = {meter: datetime.fromisoformat(at) for meter, at in found.asset_starts.items()}
        return tests.record(
            fresh,
            by=by,
            start=found.start,
            end=found.end,
            asset_starts=starts,
            all_curtailed=all_curtailed,
            **details,
        )
