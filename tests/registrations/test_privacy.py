"""Whatever page or route somebody reads, nothing that isn't theirs is in it."""

from registrations.miso.operations import terms, verifying
from registrations.miso.verdicts import Verdict
from registrations.operations import assets, discussion, documents
from tests.scenario import pdf

PAGES = [
    "registration",
    "checks",
    "changes",
    "registration-history",
    "assets",
    "registration-meter-data",
    "documents",
    "discussion",
    "contests",
]
ROUTES = [
    "registration-detail", "revisions", "checks", "answers", "coverage", "changed-answers",
    "changed-assets", "registration-history", "contests", "asset-list", "asset-import-list",
    "document-list", "figure-list", "comment-list", "deficiency-list", "request-list", "miso-terms",
]  # fmt: skip


def everything(pages, api, party, registration, **query):
    """All that a party can read of a registration, its lists and notices included."""
    responses = [
        *(pages.get(party, name, registration, **query) for name in PAGES),
        *(api.get(party, name, registration, **query) for name in ROUTES),
        *(pages.get(party, name) for name in ("registrations", "queue", "calendar", "notices")),
        *(api.get(party, name) for name in ("registration-list", "review-list", "deadlines")),
    ]
    return " ".join(each.text for each in responses if each.status_code == 200)


def leaked(secrets, text):
    return [secret for secret in secrets if secret in text]


def test_a_draft_is_its_own_organisations_alone(market, pages, api):
    registration = market.draft(name="Hidden Mill", accounts=["55-501"])
    secrets = ["Hidden Mill", "55-501", "Northwind"]

    assert leaked(secrets, everything(pages, api, market.arc, registration)) == secrets
    for party in (market.operator, market.lse, market.rival):
        assert leaked(secrets, everything(pages, api, party, registration)) == []


def test_reviewers_see_nothing_of_a_revision_until_it_is_submitted(market, pages, api, run_jobs):
    registration = market.act("revise", market.submitted())
    terms.change(
        registration,
        by=market.arc.user,
        name="Hidden Mill",
        by_season={"summer": {"requested_mw": "0.321"}},
    )
    assets.change(registration.draft.assets.get(), by=market.arc.user, address="Hidden Road")
    documents.attach(registration, by=market.arc.user, kind="other", file=pdf("hidden.pdf"))
    run_jobs()
    secrets = ["Hidden Mill", "0.321", "Hidden Road", "hidden.pdf"]

    assert leaked(secrets, everything(pages, api, market.arc, registration)) == secrets
    for query in ({}, {"revision": 2}):
        assert leaked(secrets, everything(pages, api, market.operator, registration, **query)) == []


def test_utilities_never_read_what_is_between_the_aggregator_and_the_operator(market, pages, api):
    registration = market.act("return", market.submitted(), deficiencies=["The price is blank"])
    discussion.answer_deficiency(
        registration.deficiencies.get(), by=market.arc.user, answer="Forty dollars"
    )
    discussion.request_documents(registration, by=market.operator.user, text="The side letter")
    terms.change(registration, by=market.arc.user, communication="By pager")
    market.act("submit", registration)
    secrets = ["The price is blank", "Forty dollars", "The side letter", "By pager", "contract.pdf"]

    assert leaked(secrets, everything(pages, api, market.operator, registration)) == secrets
    for party in (market.lse, market.rerra):
        assert leaked(secrets, everything(pages, api, party, registration)) == []


def test_a_new_lse_learns_nothing_of_the_customers_that_were_dropped(market, clock, pages, api):
    registration = market.submitted(accounts=["55-501", "55-502"])
    dropped, review = registration.submitted.assets.first(), market.review(registration, "lba")
    verifying.mark(review, by=market.lba.user, given={dropped.meter_number: Verdict(["address"])})
    verifying.finish(review, by=market.lba.user, confirm_rest=True)
    clock.advance(days=1)
    market.act("revise", registration)
    assets.remove(registration.draft.assets.first(), by=market.arc.user)
    terms.change(registration, by=market.arc.user, lse=market.other_lse.organisation)
    market.act("submit", registration)
    secrets = [dropped.name, "55-501", "55-502"]

    assert leaked(secrets, everything(pages, api, market.lba, registration)) == secrets
    assert leaked(secrets, everything(pages, api, market.other_lse, registration)) == ["55-502"]
    assert leaked(secrets, everything(pages, api, market.lse, registration)) == []
