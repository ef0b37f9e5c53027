import pytest

from markets.models import PlanningYear
from markets.signals import reference_changed
from tests import factories


@pytest.fixture
def year(db):
    return PlanningYear.objects.get(market="miso", start_year=2026)


@pytest.fixture
def operator(db, client):
    """A superuser, signed in on `client`."""
    user = factories.user(is_staff=True, is_superuser=True)
    client.force_login(user)
    return user


@pytest.fixture
def announced():
    """The market of each `reference_changed` that is sent."""
    markets = []

    def note(market, **kwargs):
        markets.append(market)

    reference_changed.connect(note)
    yield markets
    reference_changed.disconnect(note)
