import pytest
from django.contrib.auth import get_user
from django.core.exceptions import PermissionDenied

from participants import queries
from participants.operations import invitations, members
from tests.factories import PASSWORD

ACCEPT_PATHS = ["/invitations/{}/accept/", "/api/v1/invitations/{}/accept/"]


@pytest.fixture
def invitation(organisation, administrator, stranger):
    email = stranger.email.upper()
    return invitations.invite(organisation, email=email, role="read_only", by=administrator)


def is_member(user, organisation):
    return queries.can(user, queries.Ability.VIEW, organisation)


def test_the_link_neither_signs_in_nor_changes_the_account(client, invitation, stranger):
    typed = {
        "name": "Thief",
        "password": "a new long phrase",
        "password_again": "a new long phrase",
    }

    assert "Sign in to accept" in client.post(invitation.link, typed).text

    stranger.refresh_from_db()
    assert get_user(client).is_anonymous
    assert stranger.name == "Rita Rival"
    assert stranger.check_password(PASSWORD)
    assert not is_member(stranger, invitation.organisation)


def test_it_is_offered_to_them_and_looking_accepts_nothing(pages, invitation, stranger):
    client = pages(stranger)

    for path in [invitation.link, "/account/", "/organisations/"]:
        assert f"/invitations/{invitation.pk}/accept/" in client.get(path).text
    assert client.get("/api/v1/me/").json()["invitations"][0]["id"] == invitation.pk
    assert not is_member(stranger, invitation.organisation)


@pytest.mark.parametrize("path", ACCEPT_PATHS)
def test_they_accept_once_signed_in(pages, invitation, organisation, stranger, path):
    pages(stranger).post(path.format(invitation.pk))

    assert stranger.memberships.get(organisation=organisation).role == "read_only"
    assert stranger.memberships.count() == 2


@pytest.mark.parametrize("path", ACCEPT_PATHS)
def test_nobody_else_can_accept(pages, invitation, colleague, path):
    assert "Sign out and continue" in pages(colleague).get(invitation.link).text
    assert pages(colleague).post(path.format(invitation.pk)).status_code == 404
    with pytest.raises(PermissionDenied):
        invitations.accept(invitation, by=colleague)


@pytest.mark.parametrize("path", ACCEPT_PATHS)
def test_an_expired_one_is_refused(pages, invitation, stranger, clock, path):
    clock.advance(days=8)

    assert "has expired" in pages(stranger).post(path.format(invitation.pk), follow=True).text
    assert not is_member(stranger, invitation.organisation)


@pytest.mark.parametrize("path", ACCEPT_PATHS)
def test_it_gives_a_removed_member_no_way_back(pages, invitation, administrator, stranger, path):
    members.remove(invitations.accept(invitation, by=stranger), by=administrator)

    assert pages(stranger).post(path.format(invitation.pk)).status_code == 404
    assert not is_member(stranger, invitation.organisation)
