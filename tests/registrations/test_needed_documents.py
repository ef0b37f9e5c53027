"""The list of documents follows what the registration says (BPM-011 §4.2.7.1 and §4.2.7.3)."""

from datetime import date

import pytest

from registrations.miso.operations import terms
from registrations.operations import documents
from tests.registrations.doors import undone
from tests.scenario import FIRM_SERVICE, pdf

ONE_DAY = {"first": "2025-08-14", "until": "2025-08-15"}


def missing(market, registration):
    failed = market.failed(registration)
    return {key.removeprefix("document.") for key in failed if key.startswith("document.")}


@pytest.mark.parametrize(
    ("party", "says", "needed"),
    [
        ("utility", {}, {"procedures"}),
        ("arc", {}, {"procedures", "contract"}),
        ("arc", FIRM_SERVICE, {"procedures", "contract", "firm_service_evidence"}),
        ("utility", FIRM_SERVICE, {"procedures", "firm_service_evidence", "peak_contribution"}),
        ("utility", {"residential": True, "rotates": True}, {"procedures", "rotation"}),
    ],
)
def test_each_needed_kind_fails_until_it_is_attached(market, party, says, needed):
    registration = market.empty_draft(getattr(market, party))
    terms.change(registration, by=market.owner(registration), **says)
    assert missing(market, registration) == needed

    market.attach_needed(registration)

    assert missing(market, registration) == set()


def test_a_document_that_has_run_out_does_not_count(market):
    registration = market.empty_draft(market.utility)
    terms.change(registration, by=market.utility.user, seasons=["summer"])

    documents.attach(
        registration,
        by=market.utility.user,
        kind="procedures",
        file=pdf(),
        valid_until=date(2026, 8, 30),
    )

    assert missing(market, registration) == {"procedures"}


def test_contracts_cover_each_asset_for_the_whole_of_each_season(market):
    registration = market.empty_draft()
    terms.change(registration, by=market.arc.user, seasons=["summer", "fall"])
    first, second = (market.add_asset(registration, **ONE_DAY) for _ in range(2))

    def fault(*reaches):
        with undone():
            for reach in reaches:
                documents.attach(
                    registration, by=market.arc.user, kind="contract", file=pdf(), **reach
                )
            return market.failed(registration).get("contracts")

    of_first, of_second = ({"meter_numbers": [each.meter_number]} for each in (first, second))
    assert fault({"meter_numbers": [first.meter_number, second.meter_number]}) is None
    assert fault(of_first, of_second | {"valid_until": date(2026, 11, 30)}) is None
    in_fall = f"No contract covers {second} for the whole of fall."
    assert fault(of_first, of_second | {"valid_until": date(2026, 11, 29)}) == in_fall
    assert fault(of_first, of_second | {"seasons": ["summer"]}) == in_fall
