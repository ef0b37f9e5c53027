import pytest

from tests import factories


@pytest.fixture(autouse=True)
def utility(db):
    factories.organisation("rerra", name="State Commission")
    factories.organisation("operator", name="The Operator")
    factories.organisation("lse", name="Far East Light", markets=["isone"])
    return factories.organisation("mp", "lse", "lba", name="Lakeshore Power")


def test_it_names_those_in_my_markets_that_a_registration_can_name(api, colleague, stranger):
    entries = api(colleague).get("/api/v1/directory/").json()["results"]

    assert [entry["name"] for entry in entries] == ["Lakeshore Power", "State Commission"]


def test_it_gives_names_and_those_roles_alone(api, colleague, utility):
    entries = api(colleague).get("/api/v1/directory/?role=lba").json()["results"]

    assert entries == [{"id": utility.pk, "name": "Lakeshore Power", "roles": ["lse", "lba"]}]


def test_it_is_empty_for_somebody_in_no_organisation(api):
    assert api(factories.user()).get("/api/v1/directory/").json()["count"] == 0
