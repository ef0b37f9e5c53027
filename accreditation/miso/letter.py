"""The accreditation letter: what is in force, who decided it, and what it stands on."""

from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from typing import Any

from django.views.generic import TemplateView
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from core.templatetags.figures import day
from registrations.api.base import Within
from registrations.api.shapes import FigureSerializer
from registrations.miso.programme import LMR
from registrations.models import Figure, Registration, Review
from registrations.views.base import RegistrationPage
from rulebook import wording
from testing.miso import deferrals
from testing.miso.evidence import Evidence
from testing.miso.scope import InTesting


@dataclass(frozen=True, kw_only=True)
class Letter:
    operator: str
    participant: str
    unique_name: str
    decided_by: str
    decided_at: datetime | None
    capacities: list[Figure]
    facts: dict[str, str]


def letter_for(registration: Registration) -> Letter:
    revision = registration.in_force
    assert revision
    assert revision.assessment
    case, decision = LMR.case(revision), revision.reviews.get(outcome=Review.Outcome.ACCREDITED)
    terms, level = case.terms, case.terms.firm_service_level_mw
    facts = {
        "Planning year": case.year,
        "Revision": revision.number,
        "Assets": f"{case.asset_count:,}",
        "Zone": terms.lba and terms.lba.zone,
        "Local Balancing Authority": terms.lba,
        "Load zone CPNode": terms.cpnode,
        "Load Serving Entity": case.current_lse,
        "Measurement and verification": terms.get_method_display(),
        "Firm service level": level is not None and wording.mw(level),
        "Notification time": wording.count(float(terms.notification_hours or 0), "hour"),
        "Duration": wording.count(float(terms.duration_hours or 0), "hour"),
        "Capability shown by": case.part(Evidence).demonstration,
        "Still untested": (untested := deferrals.untested_mw(case)) and wording.mw(untested),
        "Effective stop date": day(LMR.stops_on(case)),
        "Note": decision.note,
    }
    return Letter(
        operator=decision.organisation.name,
        participant=registration.organisation.name,
        unique_name=registration.resource.unique_name,
        decided_by=decision.answered_by.name if decision.answered_by else "",
        decided_at=decision.answered_at,
        capacities=list(revision.assessment.capacities()),
        facts={label: str(value) for label, value in facts.items() if value},
    )


class Accredited(InTesting):
    def shown(self) -> bool:
        return self.registration.in_force is not None and super().shown()

    @cached_property
    def letter(self) -> Letter:
        return letter_for(self.registration)


class LetterPage(Accredited, RegistrationPage, TemplateView):
    template_name = "accreditation/miso/letter.html"
    title = "Accreditation letter"


class LetterSerializer(serializers.Serializer[Any]):
    operator = serializers.CharField()
    participant = serializers.CharField()
    unique_name = serializers.CharField()
    decided_by = serializers.CharField()
    decided_at = serializers.DateTimeField()
    capacities = FigureSerializer(many=True)
    facts = serializers.DictField(child=serializers.CharField())


class LetterData(Accredited, Within):
    """What the accreditation letter says."""

    serializer_class = LetterSerializer

    def get(self, request: Request, **kwargs: Any) -> Response:
        return self.answer(self.letter)
