"""Each deficiency is an item that the participant answers and the operator closes."""

from tests.registrations.doors import told

ITEMS = ["The contract is unsigned", "The price schedule is missing"]


def test_a_returned_registration_is_corrected_and_accredited_as_a_new_revision(market, door):
    registration = market.verify(market.submitted())
    door.act(market.operator, "return", registration, deficiencies=ITEMS)
    first, second = registration.deficiencies.all()
    assert all(item in told(market.arc, "returned")[0].body for item in ITEMS)

    door.do(market.arc, "deficiency-answer", registration, first, answer="Signed now")
    assert door.act(market.arc, "submit", registration, certified=True).refused(
        f"Answer “{ITEMS[1]}”"
    )
    door.do(market.arc, "deficiency-answer", registration, second, answer="Attached")
    assert door.act(market.arc, "submit", registration, certified=True).accepted

    assert "Signed now" in door.read(
        market.operator, door.pick("discussion", "deficiency-list"), registration
    )
    door.do(market.operator, "deficiency-close", registration, first)
    assert door.act(market.operator, "accredit", registration).refused(f"first: {ITEMS[1]}")
    door.do(market.operator, "deficiency-close", registration, second)
    assert door.act(market.operator, "accredit", registration).accepted
    assert registration.in_force.number == 2


def test_each_side_does_only_its_own_part(market, door):
    registration = market.act("return", market.submitted(), deficiencies=ITEMS)
    item = registration.deficiencies.first()

    for who in (market.operator, market.lse, market.rival):
        assert door.send(who, "deficiency-answer", registration, item, answer="Done").status in (
            403,
            404,
        )
    for who in (market.arc, market.lse, market.rival):
        assert door.send(who, "deficiency-close", registration, item).status in (403, 404)
    assert registration.deficiencies.first().state == "open"

    door.do(market.operator, "deficiency-close", registration, item)
    assert door.send(market.arc, "deficiency-answer", registration, item, answer="Done").refused(
        "has been closed"
    )
