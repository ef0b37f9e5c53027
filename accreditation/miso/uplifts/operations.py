from typing import Any

from django.core.exceptions import ValidationError

from accreditation.miso.models import Uplift
from accreditation.miso.uplifts import rules
from core.errors import Refused
from participants.models import User
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.operations.drafting import editing
from rulebook import wording
from rulebook.quantities import excess


def request(
    registration: Registration, *, by: User, kind: str, version: int | None = None, **fields: Any
) -> Uplift:
    """In place of any earlier request of its kind."""
    with editing(
        registration, by=by, version=version, summary=f"Requested the {kind} uplift."
    ) as draft:
        case = LMR.case(draft)
        if reason := rules.why_not(case, kind):
            raise Refused(reason)
        given = {name: fields.get(name) for name in Uplift.STATED[kind]}
        if missing := [name for name, value in given.items() if value in (None, "")]:
            raise ValidationError(dict.fromkeys(missing, "This field is required."))
        draft.miso_uplifts.filter(kind=kind).delete()
        uplift = Uplift(revision=draft, kind=kind, **given)
        uplift.full_clean()
        most, why = _limit(case, uplift)
        if excess(float(uplift.percent) / 100, over=most):
            raise ValidationError({"percent": f"The most is {wording.percent(most)}, {why}."})
        uplift.save()
    return uplift


def remove(registration: Registration, *, by: User, kind: str) -> None:
    with editing(registration, by=by, version=None, summary=f"Removed the {kind} uplift.") as draft:
        draft.miso_uplifts.filter(kind=kind).delete()


def _limit(case: MisoCase, uplift: Uplift) -> tuple[float, str]:
    by_rule = "by the manual"
    if uplift.kind == Uplift.Kind.TEMPERATURE:
        return case.rules.maximum_temperature_uplift.value, by_rule
    growth = max((uplift.households_now or 0) / (uplift.households_at_test or 1) - 1, 0)
    return min(
        (case.rules.maximum_household_uplift.value, by_rule), (growth, "the growth in households")
    )
