"""What in a submission only the operator can decide. Higher apps add their own questions."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from core.templatetags.figures import day
from registrations.miso.case import MisoCase
from registrations.miso.models import Terms
from rulebook import wording
from rulebook.miso.parameters import BASELINES, TESTING
from testing.miso.evidence import Evidence
from testing.miso.measuring import SECTION
from testing.miso.models import Determination, RealPowerTest


@dataclass(frozen=True, kw_only=True)
class Question:
    subject: str
    title: str
    detail: str
    clause: str
    section: str = SECTION
    # Whether the registration can be accredited although the answer is no.
    optional: bool = False
    # What a figure given with the approval stands for, if one can be.
    figure: str = ""


Source = Callable[[MisoCase], Iterable[Question]]

_sources: list[Source] = []


def source(function: Source) -> Source:
    _sources.append(function)
    return function


def of(case: MisoCase) -> list[tuple[Question, Determination | None]]:
    decided = case.part(Evidence).determinations
    return [
        (question, decided.get(question.subject)) for each in _sources for question in each(case)
    ]


def early_subject(test: RealPowerTest) -> str:
    return f"early_test_{test.season or 'annual'}"


@source
def _tests(case: MisoCase) -> Iterator[Question]:
    evidence = case.part(Evidence)
    for test in evidence.tests:
        if evidence.is_early(test):
            yield Question(
                subject=early_subject(test),
                title=f"{test}, under the earlier rules",
                detail=f"It took place before {day(case.rules.testing_rules_start.value)}, so "
                "revision 31 of the manual governs it. The figures shown follow today's rules.",
                clause=TESTING,
                figure="Shortfall" if case.terms.firm_service else "Reduction",
            )
        if (
            evidence.baseline_method(test) == Terms.Method.CUSTOM
            and test.custom_baseline_mw is not None
        ):
            yield Question(
                subject=f"custom_baseline_{test.season or 'annual'}",
                title=f"{test}, against a custom baseline",
                detail=f"The participant gives it as {wording.mw(test.custom_baseline_mw)}.",
                clause=BASELINES,
            )
