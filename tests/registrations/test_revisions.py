"""A submission never changes, whatever is edited or uploaded afterwards."""

from registrations.miso.operations import terms
from registrations.operations import assets, documents
from tests.registrations.doors import body_of, told
from tests.scenario import pdf

SITE = {"name": "Kiln", "account_number": "7", "meter_number": "K1", "address": "1 Road"}


def test_a_submitted_revision_cannot_be_edited(market, door):
    registration = market.submitted()
    revision, arc, seen = registration.submitted, market.arc, {"version": registration.version}
    asset, document = revision.assets.get(), revision.documents.first()

    attempts = [
        door.patch(
            arc, door.pick("miso-procedures", "miso-terms"), registration, sustains=False, **seen
        ),
        door.post(arc, door.pick("asset-new", "asset-list"), registration, **SITE, **seen),
        door.patch(arc, door.pick("asset", "asset-detail"), registration, asset, **SITE, **seen),
        door.delete(arc, door.pick("asset-remove", "asset-detail"), registration, asset, **seen),
        door.post(
            arc, door.pick("asset-import-new", "asset-import-list"), registration, file=pdf()
        ),
        door.post(arc, "document-replace", registration, document, file=pdf()),
        door.delete(arc, door.pick("document-remove", "document-detail"), registration, document),
    ]

    assert ["is in review, so it can" in each.text for each in attempts] == [True] * 7


def test_editing_the_next_revision_leaves_the_last_as_it_was(market, api):
    registration = market.submitted()

    def first_revision():
        routes = ("miso-terms", "asset-list", "document-list", "figure-list", "answers")
        return [api.read(market.arc, route, registration, revision=1) for route in routes]

    before, old_asset = first_revision(), registration.submitted.assets.get()
    old_document = registration.submitted.documents.first()
    draft = market.act("revise", registration).draft
    terms.change(
        registration, by=market.arc.user, name="New", by_season={"summer": {"requested_mw": 0}}
    )
    assets.change(draft.assets.get(), by=market.arc.user, address="Elsewhere")
    documents.remove(draft.documents.first(), by=market.arc.user)
    by_its_old_id = f"{api.url('asset-detail', registration, old_asset)}?revision=1"

    assert api.client(market.arc).delete(by_its_old_id).status_code == 409
    assert first_revision() == before
    assert body_of(api.get(market.arc, "document-file", registration, old_document))


def test_an_overlapping_upload_marks_accredited_figures_stale_and_leaves_them(
    market, pages, api, run_jobs
):
    registration = market.accredited()

    market.upload(registration, registration.in_force.assets.get().meter_number, scale=0.5)
    run_jobs()

    figures = api.results(market.operator, "figure-list", registration)
    assert [(each["mw"], each["stale"]) for each in figures if each["key"] == "capacity"] == [
        (0.9, True)
    ]
    assert "0.45 MW in summer" in pages.read(market.operator, "registration", registration)
    for party in (market.arc, market.operator):
        assert "from 0.9 MW to 0.45 MW" in told(party, "stale")[0].body


def test_an_upload_of_other_months_leaves_them_fresh(market, api, run_jobs):
    registration = market.submitted()

    meter = registration.submitted.assets.get().meter_number
    market.upload(registration, meter, first="2025-10-01", until="2025-10-03")
    run_jobs()

    assert {each["stale"] for each in api.results(market.arc, "figure-list", registration)} == {
        False
    }
    assert not told(market.arc, "stale")


def test_a_drafts_figures_follow_the_readings(market, api, run_jobs):
    registration = market.draft()

    market.upload(registration, registration.draft.assets.get().meter_number, scale=0.5)
    run_jobs()

    assert api.get(market.arc, "registration-detail", registration).json()["capacity_mw"] == 0.45
