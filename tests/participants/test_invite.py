import pytest

from core import history
from participants.models import Invitation

NEWCOMER = "new@prairie.example"


def on_the_page(client, organisation, email=NEWCOMER):
    path = f"/organisations/{organisation.pk}/invite/"
    return client.post(path, {"email": email, "role": "reviewer"})


def in_the_api(client, organisation, email=NEWCOMER):
    data = {"organisation": organisation.pk, "email": email, "role": "reviewer"}
    return client.post("/api/v1/invitations/", data)


either_way = pytest.mark.parametrize("invite", [on_the_page, in_the_api])


@either_way
def test_the_link_goes_to_the_address_and_nowhere_else(
    invite, pages, organisation, administrator, mailed_path, mailoutbox
):
    client = pages(administrator)
    invite(client, organisation)

    assert mailed_path() == Invitation.objects.get().link
    assert mailoutbox[0].to == [NEWCOMER]
    assert "until Jan 27, 2026, 09:00 EST" in mailoutbox[0].body
    assert history.of(organisation).get().summary == f"Invited {NEWCOMER} as reviewer."
    for path in [f"/organisations/{organisation.pk}/invitations/", "/api/v1/invitations/"]:
        shown = client.get(path).text
        assert NEWCOMER in shown
        assert Invitation.objects.get().key.hex not in shown.replace("-", "")


@either_way
def test_only_an_administrator_invites(invite, pages, organisation, colleague):
    assert invite(pages(colleague), organisation).status_code == 403
    assert not Invitation.objects.exists()


def test_another_organisation_reads_as_unknown(api, organisation, stranger):
    assert "does not exist" in in_the_api(api(stranger), organisation).json()["organisation"][0]


@either_way
def test_a_member_is_not_invited(invite, pages, organisation, administrator, colleague):
    response = invite(pages(administrator), organisation, colleague.email.upper())

    assert "already a member" in response.text


@either_way
def test_inviting_again_replaces_the_earlier_link(invite, pages, organisation, administrator):
    invite(pages(administrator), organisation)
    invite(pages(administrator), organisation, NEWCOMER.upper())

    assert [each.status for each in Invitation.objects.all()] == ["open", "revoked"]


@pytest.mark.parametrize(
    ("method", "path"), [("post", "/invitations/{}/revoke/"), ("delete", "/api/v1/invitations/{}/")]
)
def test_one_that_is_revoked_before_the_mail_goes_is_never_sent(
    pages, organisation, administrator, run_jobs, mailoutbox, method, path
):
    client = pages(administrator)
    on_the_page(client, organisation)

    getattr(client, method)(path.format(Invitation.objects.get().pk))
    run_jobs()

    assert Invitation.objects.get().status == "revoked"
    assert history.of(organisation).first().action == "invitation_revoked"
    assert mailoutbox == []


def test_the_list_filters_by_status(pages, organisation, administrator, clock):
    client = pages(administrator)
    on_the_page(client, organisation, "early@prairie.example")
    clock.advance(days=7)
    on_the_page(client, organisation, "late@prairie.example")

    def emails(status):
        found = client.get(f"/api/v1/invitations/?status={status}").json()["results"]
        return [each["email"] for each in found]

    assert emails("expired") == ["early@prairie.example"]
    assert emails("open") == ["late@prairie.example"]
    assert emails("accepted") == emails("revoked") == []
