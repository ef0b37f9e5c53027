import pytest
from django.urls import reverse

from tests import factories


@pytest.fixture
def user(db, client):
    user = factories.member(factories.organisation("mp"))
    client.force_login(user)
    return user


@pytest.mark.parametrize(
    ("body", "cause"),
    [
        ('{"organisation": 1e999}', "too large"),
        (r'{"programme": "\ud800"}', "valid Unicode"),
        ("[" * 100_000, "nested too deeply"),
    ],
    ids=["number", "text", "nesting"],
)
def test_json_that_nothing_could_hold_is_refused(client, user, body, cause):
    answer = client.post(reverse("api:registration-list"), body, content_type="application/json")

    assert answer.status_code == 400
    assert cause in answer.json()["detail"]


@pytest.mark.parametrize("query", ["per_page=-1", f"per_page={10**30}", "page=99", "page=x"])
def test_a_list_keeps_its_own_page_size(client, user, query):
    page = client.get(f"{reverse('registrations')}?{query}").context["table"].page

    assert (page.number, page.paginator.per_page) == (1, 50)


def test_a_sorted_list_breaks_ties(client, user):
    table = client.get(f"{reverse('registrations')}?sort=-name").context["table"]

    assert table.data.data.query.order_by == ("-name", "pk")
