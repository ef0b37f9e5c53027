import pytest

from core import history
from participants.models import Membership
from tests import factories


def on_the_page(client, member, role):
    return client.post(
        f"/organisations/members/{member.memberships.get().pk}/role/", {"role": role}
    )


def in_the_api(client, member, role):
    path = f"/api/v1/members/{member.memberships.get().pk}/"
    return client.patch(path, {"role": role}, content_type="application/json")


pytestmark = pytest.mark.parametrize("change", [on_the_page, in_the_api])


def test_an_administrator_changes_it(change, pages, organisation, administrator, colleague):
    change(pages(administrator), colleague, "read_only")

    assert colleague.memberships.get().role == Membership.Role.READ_ONLY
    entry = history.of(organisation).get()
    assert entry.actor == administrator
    assert entry.summary == "Changed Sam Sub's role from submitter to read-only."
    assert entry.summary in colleague.notices.get().body


def test_a_member_cannot_promote_themselves(change, pages, colleague):
    assert change(pages(colleague), colleague, "administrator").status_code == 403
    assert colleague.memberships.get().role == "submitter"


def test_an_unknown_role_is_refused(change, pages, administrator, colleague):
    assert "valid choice" in change(pages(administrator), colleague, "owner").text


def test_the_last_administrator_stays_one(change, pages, organisation, administrator):
    factories.member(organisation, is_active=False)

    assert "only administrator" in change(pages(administrator), administrator, "reviewer").text
    assert administrator.memberships.get().role == "administrator"


def test_one_of_two_administrators_can_step_down(change, pages, organisation, administrator):
    factories.member(organisation)

    change(pages(administrator), administrator, "reviewer")

    assert administrator.memberships.get().role == "reviewer"
