import pytest

pytest_plugins = [
    "tests.support.database",
    "tests.support.site",
    "tests.support.browser",
    "tests.support.portal_process",
    "tests.scenario",
]


@pytest.hookimpl(wrapper=True)
def pytest_collection_modifyitems(items):
    """The site's tests go last: once its worker runs, it takes every job that is committed."""
    yield
    items.sort(key=lambda item: "site" in getattr(item, "fixturenames", ()))
