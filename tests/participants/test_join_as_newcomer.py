import pytest
from django.contrib.auth import get_user
from django.test import Client

from core.errors import Refused
from participants.models import User
from participants.operations import invitations
from tests import factories

EMAIL = "new@prairie.example"
CHOSEN = "a quite different phrase"


@pytest.fixture
def invitation(organisation, administrator):
    return invitations.invite(organisation, email=EMAIL, role="reviewer", by=administrator)


def join(client, link, password=CHOSEN, again=None):
    data = {"name": "Nia New", "password": password, "password_again": again or password}
    return client.post(link, data)


def test_they_get_an_account_and_the_role(client, invitation, organisation, administrator):
    assert "Prairie Flex" in client.get(invitation.link).text
    assert join(client, invitation.link).url == "/"

    newcomer = get_user(client)
    assert (newcomer.email, newcomer.name, newcomer.is_staff) == (EMAIL, "Nia New", False)
    assert newcomer.check_password(CHOSEN)
    assert newcomer.memberships.get(organisation=organisation).role == "reviewer"
    assert administrator.notices.get().subject == "Nia New has joined Prairie Flex"


@pytest.mark.parametrize(
    ("password", "again", "complaint"), [("short", None, "too short"), (CHOSEN, "other", "differ")]
)
def test_a_bad_password_keeps_the_invitation_and_the_name(
    client, invitation, password, again, complaint
):
    page = join(client, invitation.link, password, again).text

    assert complaint in page
    assert "Nia New" in page
    assert join(client, invitation.link).status_code == 302


def test_the_link_works_once(client, invitation):
    join(client, invitation.link)
    second = Client()

    assert join(second, invitation.link, "somebody else's choice").status_code == 410
    assert get_user(second).is_anonymous
    assert User.objects.get(email=EMAIL).check_password(CHOSEN)


def test_it_expires_after_seven_days(client, invitation, clock):
    clock.advance(days=7, seconds=-1)
    assert client.get(invitation.link).status_code == 200
    clock.advance(seconds=1)

    assert "expired" in join(client, invitation.link).text
    assert not User.objects.with_email(EMAIL).exists()


def test_revoking_wins_over_a_form_that_is_already_open(client, invitation, administrator):
    as_first_read = type(invitation).objects.get()
    invitations.revoke(invitation, by=administrator)

    assert join(client, invitation.link).status_code == 410
    with pytest.raises(Refused, match="revoked"):
        invitations.accept_as_newcomer(as_first_read, name="Nia", password=CHOSEN)


def test_the_stored_key_is_not_enough_to_make_a_link(client, invitation):
    assert client.get(f"/join/{invitation.key.hex}/").status_code == 404
    assert client.get(f"/join/{invitation.key.hex}.guess/").status_code == 404


def test_an_account_made_meanwhile_is_not_taken_over(invitation):
    owner = factories.user(email=EMAIL.upper())

    with pytest.raises(Refused, match="already has an account"):
        invitations.accept_as_newcomer(invitation, name="Nia", password=CHOSEN)

    owner.refresh_from_db()
    assert owner.check_password(factories.PASSWORD)
    assert not owner.memberships.exists()
