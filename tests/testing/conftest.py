import pytest

from core import calculations
from core.models import Calculation
from metering import blocks
from tests.testing.doors import Api, Pages


@pytest.fixture(params=[Pages, Api], ids=["pages", "api"])
def door(request, market):
    return request.param(market)


@pytest.fixture
def pages(market):
    return Pages(market)


@pytest.fixture
def api(market):
    return Api(market)


@pytest.fixture(autouse=True)
def _every_calculation_replays(db):
    yield
    for calculation in Calculation.objects.all():
        assert calculations.replay(calculation, load=blocks.loads) == []
