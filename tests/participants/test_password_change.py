import pytest
from django.contrib.auth import get_user

from tests.factories import PASSWORD

NEW = "a quite different phrase"


def on_the_page(client, old, new):
    data = {"old_password": old, "new_password1": new, "new_password2": new}
    return client.post("/account/password/", data).status_code == 302


def in_the_api(client, old, new):
    data = {"old_password": old, "new_password": new}
    return client.post("/api/v1/me/password/", data).status_code == 204


either_way = pytest.mark.parametrize("change", [on_the_page, in_the_api])


@either_way
def test_it_keeps_this_browser_signed_in_and_no_other(change, pages, administrator):
    here, elsewhere = pages(administrator), pages(administrator)

    assert change(here, PASSWORD, NEW)

    assert get_user(here).check_password(NEW)
    assert get_user(elsewhere).is_anonymous
    assert administrator.notices.get().subject == "Your Loadledger password was changed"


@either_way
@pytest.mark.parametrize(("old", "new"), [("a wrong guess", NEW), (PASSWORD, "short")])
def test_it_needs_the_old_password_and_a_strong_new_one(change, pages, administrator, old, new):
    assert not change(pages(administrator), old, new)

    administrator.refresh_from_db()
    assert administrator.check_password(PASSWORD)
