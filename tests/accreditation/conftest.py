from decimal import Decimal

import pytest
from django.test import Client

from accreditation.miso.zrcs import operations
from tests import factories
from tests.support.clock import frozen
from tests.support.remembering import remembered


def signed_in(party):
    client = Client()
    client.force_login(getattr(party, "user", party))
    return client


def api(party, method, path, body=None):
    send = getattr(signed_in(party), method)
    return send(
        f"/api/v1/{path}", body, **{} if method == "get" else {"content_type": "application/json"}
    )


@pytest.fixture
def holding(market):
    """The utility's 0.9 MW of free credits for Summer 2026, on March 2."""
    return _converted(market)


@remembered
def _converted(market):
    registration = market.accredited(market.utility)
    frozen.set("2026-03-02 09:00")
    (entry,) = operations.convert(registration, by=market.utility.user)
    assert entry.mw == Decimal("0.9")
    return entry.holding


@pytest.fixture
def stranger(db):
    return factories.member(factories.organisation("mp", "arc"))
