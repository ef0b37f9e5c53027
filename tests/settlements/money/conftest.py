from datetime import date
from decimal import Decimal

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from accreditation.miso.auction import operations as auction
from accreditation.miso.zrcs import operations as zrcs
from settlements import ledger


def sheet(*lines, name="sheet.csv"):
    return SimpleUploadedFile(name, "\r\n".join(lines).encode())


def entry(party, amount, /, *, key="one", day="2026-07-14", **fields):
    return ledger.Entry(
        key=key,
        organisation_id=party.organisation.pk,
        amount=Decimal(amount),
        day=date.fromisoformat(day),
        **{"kind": "Penalty", "description": "The mill"} | fields,
    )


def clear(market, registration, mw):
    name = registration.resource.unique_name
    auction.import_results(
        market.year(),
        by=market.operator.user,
        cleared=sheet("Resource,Season,Cleared (MW)", f"{name},Summer,{mw}"),
    )


@pytest.fixture
def cleared(market, clock):
    """The utility's registration, of which 0.7 MW cleared for Summer 2026 in zone 4, at $424.30."""
    registration = market.accredited(market.utility)
    clock.set("2026-03-02 09:00")
    (converted,) = zrcs.convert(registration, by=market.utility.user)
    clock.set("2026-03-26 07:00")
    zrcs.use(
        converted.holding,
        by=market.utility.user,
        kind="offer",
        mw=Decimal("0.9"),
        price=Decimal(5),
    )
    clock.set("2026-03-31 17:00")
    registration.refresh_from_db()
    clear(market, registration, "0.7")
    return registration
