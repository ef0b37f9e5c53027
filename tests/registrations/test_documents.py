"""Documents are versioned, typed by their content, limited in size, and kept from the utilities."""

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from registrations import files
from tests import factories
from tests.registrations.doors import body_of
from tests.scenario import pdf


def attach(door, market, registration, file, **fields):
    given = {"kind": "other", "file": file, **fields}
    return door.send(market.arc, "document-new|document-list", registration, **given)


def download(door, who, registration, document):
    return door.get(who, door.pick("document", "document-file"), registration, document)


def test_a_new_version_supersedes_the_old_which_can_still_be_read(market, door):
    registration = market.empty_draft()
    attach(door, market, registration, pdf(text="First"), seasons=["fall"])
    first = registration.draft.documents.get()

    door.do(market.arc, "document-replace", registration, first, file=pdf(text="Second"))

    held = registration.draft.documents.all()
    assert [(each.version, each.superseded, each.seasons) for each in held] == [
        (2, False, ["fall"]),
        (1, True, ["fall"]),
    ]
    assert body_of(download(door, market.arc, registration, first)) == b"%PDF-1.4\nFirst\n"
    assert door.send(market.arc, "document-replace", registration, first, file=pdf()).refused(
        "has been replaced"
    )

    door.delete(market.arc, door.pick("document-remove", "document-detail"), registration, held[0])
    assert not registration.draft.documents.exists()


@pytest.mark.parametrize(
    ("name", "content", "media_type"),
    [
        ("scan.png", b"%PDF-1.7\n", "application/pdf"),
        ("page.pdf", b"<html><script>alert(1)</script>", "text/plain"),
        ("steps.txt", b"BMW plant: stop the presses", "text/plain"),
        ("steps.txt", "Stop the presses".encode("utf-16"), "text/plain"),
    ],
)
def test_its_type_comes_from_its_content_and_it_is_never_shown_inline(
    market, pages, name, content, media_type
):
    registration = market.empty_draft()
    attach(pages, market, registration, SimpleUploadedFile(name, content, "text/html"))

    served = download(pages, market.arc, registration, registration.draft.documents.get())

    assert served["Content-Type"] == media_type
    assert served["Content-Disposition"] == f'attachment; filename="{name}"'
    assert body_of(served) == content


def test_what_cannot_be_kept_is_refused_with_the_reason(market, door, monkeypatch):
    registration = market.empty_draft()
    monkeypatch.setattr(files, "MAX_BYTES", 20)

    def sent(content, **fields):
        return attach(door, market, registration, SimpleUploadedFile("a.pdf", content), **fields)

    assert sent(b"MZ\x90\x00\x03").refused("isn't a kind of file that we keep")
    assert sent(b"").refused("empty")
    assert sent(b"x" * 21).refused("The limit is 20")
    assert sent(b"x", meter_numbers="M0").refused("No asset has the meter M0.")
    assert not sent(b"x", kind="recipe").accepted
    assert not registration.draft.documents.exists()
    assert sent(b"x" * 20).accepted


def test_only_the_participant_and_the_operator_open_a_contract(market, door):
    registration = market.submitted()
    contract = registration.submitted.documents.get(kind="contract")
    reader = factories.member(market.arc.organisation, "read_only")

    for who in (reader, market.operator):
        assert body_of(download(door, who, registration, contract))
    for who in (market.lba, market.lse, market.rerra, market.rival):
        assert download(door, who, registration, contract).status_code == 404
        assert (
            door.get(who, door.pick("documents", "document-list"), registration).status_code == 404
        )
    through_their_own = download(door, market.rival, market.empty_draft(market.rival), contract)
    assert through_their_own.status_code == 404


def test_the_operator_cannot_open_what_is_attached_to_a_draft(market, door):
    registration = market.act("revise", market.submitted())
    attach(door, market, registration, pdf())

    added = registration.draft.documents.get(kind="other")

    assert download(door, market.operator, registration, added).status_code == 404
