import pytest

from tests.registrations.doors import Api, Pages


@pytest.fixture
def pages(settings):
    # So that a sign-in outlasts `undone`.
    settings.SESSION_ENGINE = "django.contrib.sessions.backends.signed_cookies"
    return Pages()


@pytest.fixture
def api():
    return Api()


@pytest.fixture(params=["pages", "api"])
def door(request):
    return request.getfixturevalue(request.param)
