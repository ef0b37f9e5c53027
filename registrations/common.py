"""The sections and checks that every programme has."""

from collections.abc import Iterator
from typing import Any

from django.db.models import Q

from core.templatetags.figures import day
from metering.templatetags.meter_data import percent
from registrations import changes, claims, programmes
from registrations.case import Case
from registrations.findings import Finding, Requirement, listed
from registrations.memory import remembered
from registrations.models import Asset
from registrations.programmes import Answers, Programme, Section
from rulebook import wording
from rulebook.periods import Period, Season

ASSETS, METER_DATA, DOCUMENTS = "assets", "meter_data", "documents"


def add_common_parts(programme: Programme[Any]) -> None:
    """Sections from 20 to 39 and from 60 to 79 are left for the programme and higher apps."""
    programme.sections.append(
        Section(
            key=DOCUMENTS, title="Documents", order=80, url_name="documents", answers=_documents
        )
    )
    programme.checks += [
        _documents_attached,
        _figures_worked_out,
        *([_registered_once] if programme.has_assets else []),
        _deficiencies_answered,
        _requests_answered,
    ]
    if not programme.has_assets:
        return
    programme.sections += [
        Section(key=ASSETS, title="Assets", order=40, url_name="assets", answers=_assets),
        Section(
            key=METER_DATA,
            title="Meter data",
            order=50,
            url_name="registration-meter-data",
            answers=_coverage,
        ),
    ]


def _assets(case: Case) -> Answers:
    yield "Assets", f"{case.asset_count:,}"
    if renewed := case.registration.renews:
        for kind, assets in changes.of_assets(case.revision, since=renewed).by_kind().items():
            yield (
                f"{kind.capitalize()} since {renewed.registration.planning_year}",
                f"{assets.count():,}",
            )
    if agreed := case.agreed_mw():
        yield "Agreed reduction", wording.mw(agreed)


def _coverage(case: Case) -> Answers:
    for season, period in programmes.of(case.registration).load_periods(case).items():
        if shares := _least_and_most(case, season, period):
            least = "At least " if min(shares) < max(shares) else ""
            days = f"from {day(period.first_day)} to {day(period.last_day)}"
            yield f"For {season}", f"{least}{percent(min(shares))} of the hours {days}"


@remembered
def _least_and_most(case: Case, season: Season, period: Period) -> list[float]:
    shares = case.coverage(season, period).values()
    return [min(shares), max(shares)] if shares else []


def _documents(case: Case) -> Answers:
    """Counts, not file names: reviewers who may not open a document read these too."""
    for kind in programmes.of(case.registration).document_kinds:
        if count := sum(document.kind == kind.key for document in case.documents):
            yield kind.label, wording.count(count, "file")


def _documents_attached(case: Case) -> Iterator[Finding]:
    for kind in programmes.of(case.registration).document_kinds:
        if not kind.needed(case):
            continue
        requirement = Requirement(
            f"document.{kind.key}", f"Document: {kind.label}", kind.clause, DOCUMENTS
        )
        held = [document for document in case.documents if document.kind == kind.key]
        bare = [each for each in case.seasons if not any(case.covers(one, each) for one in held)]
        if held:
            fault = f"{kind.label}: nothing attached holds for the whole of {listed(bare)}."
            yield requirement.judged(not bare, otherwise=fault)
        else:
            yield requirement.failed(f"Attach {kind.hint}")


def _figures_worked_out(case: Case) -> Iterator[Finding]:
    assessment = case.revision.assessment
    for problem in assessment.problems if assessment else []:
        text = "Every figure can be worked out from the readings"
        yield Requirement("figures", text, problem["clause"], problem["section"]).failed(
            problem["message"]
        )


def _deficiencies_answered(case: Case) -> Iterator[Finding]:
    if case.revision.submitted_at is None:
        deficiencies = list(case.registration.deficiencies.filter(closed_at=None))
        unanswered = [f"“{deficiency}”" for deficiency in deficiencies if not deficiency.answer]
        requirement = Requirement(
            "deficiencies", "Each deficiency is answered", "The operator's review", ""
        )
        if deficiencies:
            yield requirement.judged(
                not unanswered, otherwise=f"Answer {listed(unanswered)} under Discussion."
            )


def _registered_once(case: Case) -> Iterator[Finding]:
    """A draft is compared only with its own organisation's, so it can't probe for others'."""
    programme = programmes.of(case.registration)
    requirement = Requirement(
        "registered_once", "No account is registered twice", programme.contest_clause, ASSETS
    )
    if case.revision.submitted_at is None:
        own = claims.rivals(case.revision).filter(registration__organisation=case.organisation)
        others = list(own.order_by("pk").values_list("pk", flat=True))
        if others and (named := _repeats(case, others, programme.account_scope(case))):
            yield requirement.failed(
                f"You have already registered {named} for one of these seasons."
            )
            return
    contested = [each.account_number for each in claims.disputes(case.registration) if each.open]
    if contested:
        settled_on = day(programme.contests_settled_on(case.year))
        yield requirement.warning(
            f"Another registration also claims {listed(contested)}. After {settled_on} an account "
            "goes to whoever submitted it first."
        )
    else:
        yield requirement.passed()


@remembered
def _repeats(case: Case, submitted: list[int], scope: str) -> str:
    """The assets of those revisions, which can't change, that have its accounts or meters."""
    same_account = Q(
        account_key__in=case.assets.values("account_key"), revision__account_scope=scope
    )
    repeats = Asset.objects.filter(
        same_account | Q(meter__in=case.assets.values("meter")), revision__in=submitted
    ).values_list("name", "revision__name")
    return listed(dict.fromkeys(f"{asset} (in {other})" for asset, other in repeats))


def _requests_answered(case: Case) -> Iterator[Finding]:
    if requests := list(case.registration.requests.all()):
        requirement = Requirement(
            "requests", "Requests for documents are answered", "The operator's review", ""
        )
        if due := [request.due_on for request in requests if request.answered_at is None]:
            yield requirement.warning(
                f"A request for documents is open, with an answer due by {day(min(due))}."
            )
        else:
            yield requirement.passed()
