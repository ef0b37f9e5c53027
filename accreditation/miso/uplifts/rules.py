from collections.abc import Iterator
from typing import Any

from accreditation.miso.models import Uplift
from registrations.findings import Finding, Requirement
from registrations.miso.case import MisoCase
from registrations.miso.documents import Kind
from registrations.programmes import Answers, Section
from registrations.stated import stated
from rulebook.miso.parameters import ACCREDITATION
from testing.miso import questions
from testing.miso.evidence import Evidence, Route

KEY = "uplifts"


def why_not(case: MisoCase, kind: str) -> str:
    """Why this registration can't have that kind of uplift. Empty if it can."""
    if case.terms.firm_service or case.part(Evidence).route != Route.TEST:
        return "Only a targeted reduction's test can be scaled up."
    if kind == Uplift.Kind.HOUSEHOLDS and not case.terms.residential:
        return "Only a residential programme can count added households."
    return ""


def _requested(case: MisoCase) -> list[Uplift]:
    return list(case.revision.miso_uplifts.all())


def counting(case: MisoCase) -> list[Uplift]:
    return [uplift for uplift in case.part(_requested) if not why_not(case, uplift.kind)]


def inputs(case: MisoCase) -> dict[str, Any]:
    """For the accreditation: each as requested, unless the operator has rejected it."""
    decided, found = case.part(Evidence).determinations, dict[str, Any]()
    for uplift in counting(case):
        if uplift.subject in decided and not decided[uplift.subject].approved:
            continue
        if uplift.kind == Uplift.Kind.TEMPERATURE:
            found["temperature_uplift"] = uplift.percent / 100
        else:
            households = {
                "households_at_test": uplift.households_at_test,
                "households_now": uplift.households_now,
            }
            found |= {"household_uplift": uplift.percent / 100, **households}
    return found


def described(uplift: Uplift) -> str:
    return "\n".join(
        f"{label}: {value}" for label, value in stated(uplift, Uplift.STATED[uplift.kind])
    )


def applicable(case: MisoCase) -> Iterator[Finding]:
    for uplift in case.part(_requested):
        if reason := why_not(case, uplift.kind):
            yield Requirement(uplift.subject, f"{uplift} applies", ACCREDITATION, KEY).failed(
                f"{reason} Remove the request."
            )


@questions.source
def _questions(case: MisoCase) -> Iterator[questions.Question]:
    for uplift in counting(case):
        yield questions.Question(
            subject=uplift.subject,
            title=str(uplift),
            detail=described(uplift),
            clause=ACCREDITATION,
            section=KEY,
            optional=True,
        )


def _answers(case: MisoCase) -> Answers:
    return [(str(uplift), described(uplift)) for uplift in case.part(_requested)]


def _evidence(kind: str, hint: str) -> Kind:
    return Kind(
        key=f"{kind}_evidence",
        label=f"Evidence for the {Uplift.Kind(kind).label.lower()}",
        hint=hint,
        clause=ACCREDITATION,
        needed=lambda case: any(uplift.kind == kind for uplift in counting(case)),
        yearly=True,
    )


SECTION = Section(
    key=KEY,
    title="Uplifts (optional)",
    order=65,
    url_name="miso-uplifts",
    answers=_answers,
    confidential=True,
)

DOCUMENT_KINDS = [
    _evidence(Uplift.Kind.TEMPERATURE, "an evaluation that supports the amount requested."),
    _evidence(
        Uplift.Kind.HOUSEHOLDS,
        "what shows how many households there were at the test, and how many there are now.",
    ),
]
