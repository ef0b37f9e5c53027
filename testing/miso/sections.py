"""What tests add to a registration's task list, tabs and documents."""

from core.templatetags.figures import day, moment
from registrations.miso.case import MisoCase
from registrations.miso.documents import Kind
from registrations.miso.models import Terms
from registrations.programmes import Answers, Section, Tab
from registrations.standing import Standing
from registrations.stated import stated
from rulebook import wording
from rulebook.miso.parameters import BASELINES, DOCUMENTS, QUALIFICATION, WAIVERS
from testing.miso import measuring
from testing.miso.evidence import Evidence, Route
from testing.miso.models import DeferralNotice, Demonstration, TestRecord

# The fields of `Demonstration` that each route asks for.
ROUTE_FIELDS: dict[str, list[str]] = {
    Route.TEST: ["all_curtailed"],
    Route.RETAIL_WAIVER: ["documented_mw"],
    Route.CREDIT_WAIVER: ["documented_mw"],
    Route.PERFORMANCE_WAIVER: [
        "documented_mw",
        "no_new_components",
        "operates_as_before",
        "availability_met",
    ],
    Route.DEFERRAL: [],
}
_TEST_FIELDS = [
    "extra_load_mw",
    "protected_load_mw",
    "mw_per_degree",
    "enrolled_units",
    "custom_baseline_mw",
]


def describe(evidence: Evidence, test: TestRecord) -> str:
    """A test's times, then whatever else was said of it, a line each."""
    lines = [f"{moment(test.start)} to {moment(test.end)}"]
    if own := test.asset_starts.keys() | test.asset_ends.keys():
        lines.append(f"Own times for {wording.count(len(own), 'asset')}")
    if evidence.baseline_method(test):
        lines.append("Measured from the baseline")
    return "\n".join(
        [*lines, *(f"{label}: {value}" for label, value in stated(test, _TEST_FIELDS))]
    )


def statements(said: Demonstration) -> list[tuple[str, str]]:
    """An unticked box is a statement not yet made, which isn't the same as a no."""
    words = {wording.yes_or_no(True): "Confirmed", wording.yes_or_no(False): "Not confirmed"}
    return [
        (label, words.get(value, value)) for label, value in stated(said, ROUTE_FIELDS[said.route])
    ]


def _answers(case: MisoCase) -> Answers:
    evidence = case.part(Evidence)
    said = evidence.demonstration
    yield from stated(said, ["route"])
    yield from statements(said)
    for test in evidence.tests:
        yield str(test), describe(evidence, test)
    if said.route == Route.DEFERRAL and said.notice:
        yield "Notice given", day(said.notice.given_at)
        yield from stated(said.notice, DeferralNotice.STATED)


def _waived(case: MisoCase) -> bool:
    return case.part(Evidence).route in Demonstration.WAIVERS


def _custom(case: MisoCase) -> bool:
    return case.terms.method == Terms.Method.CUSTOM


def _has_credit(case: MisoCase, standing: Standing) -> bool:
    on_credit = case.part(Evidence).route in Demonstration.ON_CREDIT
    return standing.sees_everything and (on_credit or case.registration.miso_credit.exists())


SECTION = Section(
    key=measuring.SECTION,
    title="Test, waiver or deferral",
    order=60,
    url_name="miso-test",
    answers=_answers,
    confidential=True,
)

TABS = [
    Tab[MisoCase](
        title="Test", url_name="miso-test", shown=lambda case, standing: standing.sees_everything
    ),
    Tab[MisoCase](title="Credit", url_name="miso-credit", shown=_has_credit),
]

DOCUMENT_KINDS = [
    Kind(
        key="waiver_evidence",
        label="Evidence for the waiver",
        hint="the retail programme's approved terms with the MW registered under it, or the "
        "record of past instructions.",
        clause=WAIVERS,
        needed=_waived,
        yearly=True,
    ),
    Kind(
        key="notification_evidence",
        label="Support for the notification time",
        hint="what shows that it can reduce within its notification time, since no test does.",
        clause=f"{QUALIFICATION}(5)",
        needed=_waived,
    ),
    Kind(
        key="custom_baseline",
        label="Custom baseline",
        hint="the method, and its figures for the test.",
        clause=BASELINES,
        needed=_custom,
    ),
    Kind(
        key="test_report",
        label="Test report",
        hint="your own account of the test.",
        clause=f"{DOCUMENTS}(2)",
        yearly=True,
    ),
]
