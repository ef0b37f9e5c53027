from core import history
from participants.models import Membership
from tests import factories


def test_it_lists_my_organisations_and_no_others(pages, administrator, stranger):
    second = factories.organisation(name="Lakeshore Power")
    Membership.objects.create(user=administrator, organisation=second, role="read_only")

    for path in ["/account/", "/organisations/"]:
        page = pages(administrator).get(path).text
        assert "Prairie Flex" in page
        assert "Lakeshore Power" in page
        assert "Rival" not in page


def test_with_one_organisation_the_menu_leads_straight_to_it(pages, organisation, administrator):
    assert pages(administrator).get("/organisations/").url == f"/organisations/{organisation.pk}/"


def test_with_none_it_says_what_comes_first(pages, db):
    assert "to invite" in pages(factories.user()).get("/organisations/").text


def test_a_new_name_is_saved_and_recorded(pages, administrator):
    pages(administrator).post("/account/", {"name": "Ada Byron"})

    administrator.refresh_from_db()
    assert administrator.name == "Ada Byron"
    assert "from Ada Admin to Ada Byron" in history.of(administrator).get().summary


def test_a_blank_name_is_refused(pages, api, administrator):
    assert "required" in pages(administrator).post("/account/", {"name": " "}).text
    assert api(administrator).patch("/api/v1/me/", {"name": " "}).status_code == 400


def test_the_api_gives_my_roles(api, colleague, administrator):
    me = api(colleague).get("/api/v1/me/").json()

    assert me["email"] == "sam@prairie.example"
    assert [(m["organisation_name"], m["role"]) for m in me["memberships"]] == [
        ("Prairie Flex", "submitter")
    ]


def test_the_api_changes_my_name_and_nothing_else(api, colleague):
    changes = {"name": "Samuel", "email": "new@prairie.example", "is_staff": True}

    assert api(colleague).patch("/api/v1/me/", changes).json()["name"] == "Samuel"

    colleague.refresh_from_db()
    assert (colleague.email, colleague.is_staff) == ("sam@prairie.example", False)
