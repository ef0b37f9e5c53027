"""MISO's tasks on the task list, and what is said in each."""

from core.templatetags.figures import day
from registrations.miso.case import MisoCase
from registrations.programmes import Answers, Section, Tab
from registrations.stated import stated
from rulebook import wording

RESOURCE, LOCATION, CAPABILITY, PROCEDURES, CAPACITY = (
    "resource",
    "location",
    "capability",
    "procedures",
    "capacity",
)

# The fields of `Terms` that each one asks for.
FIELDS = {
    RESOURCE: ["prior_names", "retires_on"],
    LOCATION: ["lba", "cpnode", "lse", "rerra"],
    CAPABILITY: [
        "baseline",
        "firm_service_level_mw",
        "method",
        "notification_hours",
        "duration_hours",
        "residential",
        "rotates",
        "interval_metered",
    ],
    PROCEDURES: [
        "not_generation_alone",
        "exclusive_rights",
        "communication",
        "curtailment",
        "curtailment_hours",
        "sustains",
    ],
}


def _resource(case: MisoCase) -> Answers:
    yield "Name", case.revision.name
    yield "Seasons", case.revision.season_labels or "None"
    yield "Registered by an aggregator (ARC)", wording.yes_or_no(case.terms.by_arc)
    yield from stated(case.terms, FIELDS[RESOURCE])
    in_time = case.original_dated_on <= case.rules.dates["frap_registrations_due"]
    yield "Use in a FRAP or RBDC Opt Out", "In time" if in_time else "Not guaranteed"


def _location(case: MisoCase) -> Answers:
    yield from stated(case.terms, FIELDS[LOCATION])
    for change in case.revision.miso_lse_changes.all():
        yield f"LSE from {day(change.effective_on)}", change.lse.name


def _capability(case: MisoCase) -> Answers:
    yield from stated(case.terms, FIELDS[CAPABILITY])
    counts = {season: each.interruptions for season, each in case.season_terms.items()}
    if given := [f"{count} in {season}" for season, count in counts.items() if count is not None]:
        yield "Interruptions", ", ".join(given)


def _procedures(case: MisoCase) -> Answers:
    return stated(case.terms, FIELDS[PROCEDURES])


def _capacity(case: MisoCase) -> Answers:
    for season, terms in case.season_terms.items():
        if season in case.stated_contributions:
            yield (
                f"Peak contribution in {season}, by the LSE",
                wording.mw(case.stated_contributions[season]),
            )
        if terms.requested_mw is not None:
            yield f"Requested for {season}", wording.mw(terms.requested_mw)


SECTIONS = [
    Section(
        key=RESOURCE,
        title="Resource and seasons",
        order=10,
        url_name="miso-resource",
        answers=_resource,
    ),
    Section(
        key=LOCATION,
        title="Location and utilities",
        order=20,
        url_name="miso-location",
        answers=_location,
    ),
    Section(
        key=CAPABILITY,
        title="Capability",
        order=25,
        url_name="miso-capability",
        answers=_capability,
    ),
    Section(
        key=PROCEDURES,
        title="Rights and procedures",
        order=30,
        url_name="miso-procedures",
        answers=_procedures,
        confidential=True,
    ),
    Section(
        key=CAPACITY,
        title="Capacity",
        order=70,
        url_name="miso-capacity",
        answers=_capacity,
        confidential=True,
    ),
]

TABS = [
    Tab[MisoCase](
        title="Change of LSE",
        url_name="miso-lse-change",
        shown=lambda case, standing: (
            standing.may_submit and bool(case.registration.in_force_id) and case.terms.by_arc
        ),
    )
]
