"""Nothing of an organisation's is there for anyone outside it."""

import pytest

from participants.operations import invitations
from tests import factories

ROUTES = [
    ("get", "/organisations/{organisation}/"),
    ("get", "/organisations/{organisation}/?download=csv"),
    ("get", "/organisations/{organisation}/history/"),
    ("get", "/organisations/{organisation}/invitations/"),
    ("get", "/organisations/{organisation}/invite/"),
    ("post", "/organisations/{organisation}/invite/"),
    ("get", "/organisations/members/{member}/role/"),
    ("post", "/organisations/members/{member}/role/"),
    ("get", "/organisations/members/{member}/remove/"),
    ("post", "/organisations/members/{member}/remove/"),
    ("post", "/invitations/{invitation}/revoke/"),
    ("post", "/invitations/{invitation}/accept/"),
    ("get", "/api/v1/organisations/{organisation}/"),
    ("get", "/api/v1/organisations/{organisation}/history/"),
    ("get", "/api/v1/members/{member}/"),
    ("patch", "/api/v1/members/{member}/"),
    ("delete", "/api/v1/members/{member}/"),
    ("get", "/api/v1/invitations/{invitation}/"),
    ("delete", "/api/v1/invitations/{invitation}/"),
    ("post", "/api/v1/invitations/{invitation}/accept/"),
]


@pytest.fixture
def ids(organisation, administrator, colleague):
    invitation = invitations.invite(
        organisation, email="new@prairie.example", role="reviewer", by=administrator
    )
    member = colleague.memberships.get()
    return {"organisation": organisation.pk, "member": member.pk, "invitation": invitation.pk}


@pytest.mark.parametrize(("method", "route"), ROUTES)
def test_outsiders_find_nothing(client, pages, stranger, ids, method, route):
    path = route.format(**ids)
    superuser = factories.user(is_staff=True, is_superuser=True)

    assert getattr(pages(stranger), method)(path).status_code == 404
    assert getattr(pages(superuser), method)(path).status_code == 404
    assert getattr(client, method)(path).status_code == (401 if "/api/" in path else 302)


@pytest.mark.parametrize("things", ["members", "invitations"])
def test_filtering_by_another_organisation_finds_nothing(api, administrator, stranger, ids, things):
    path = f"/api/v1/{things}/?organisation={ids['organisation']}"

    assert api(administrator).get(path).json()["count"] > 0
    assert api(stranger).get(path).json()["count"] == 0


def test_invitations_are_hidden_from_ordinary_members(pages, colleague, ids):
    client = pages(colleague)

    assert client.get(f"/organisations/{ids['organisation']}/invitations/").status_code == 403
    assert client.get("/api/v1/invitations/").json()["count"] == 0
    assert client.post(f"/invitations/{ids['invitation']}/revoke/").status_code == 404
