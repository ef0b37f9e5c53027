import pytest
from django.test import Client
from rest_framework.test import APIClient

from tests import factories


@pytest.fixture
def organisation(db):
    return factories.organisation("mp", "arc", name="Prairie Flex")


@pytest.fixture
def administrator(organisation):
    return factories.member(organisation, name="Ada Admin", email="ada@prairie.example")


@pytest.fixture
def colleague(organisation):
    return factories.member(organisation, "submitter", name="Sam Sub", email="sam@prairie.example")


@pytest.fixture
def stranger(db):
    """An administrator, but of another organisation."""
    return factories.member(factories.organisation(name="Rival"), name="Rita Rival")


@pytest.fixture
def pages():
    def signed_in_as(user):
        client = Client()
        client.force_login(user)
        return client

    return signed_in_as


@pytest.fixture
def api():
    def authenticated_as(user):
        client = APIClient()
        client.force_authenticate(user)
        return client

    return authenticated_as


@pytest.fixture
def mailed_path(run_jobs, mailoutbox, settings):
    """The path of the link in the latest mail."""

    def latest():
        run_jobs()
        return mailoutbox[-1].body.split(settings.SITE_URL)[1].split()[0]

    return latest
