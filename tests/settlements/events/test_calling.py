"""Declaring an event, instructing, reporting in advance, and a resource's limits."""

from django.urls import reverse

from tests.settlements.events import summer
from tests.settlements.events.summer import hourly
from tests.testing.setups import tasks, told

DAY = "2026-07-14"
EMERGENCY = "Emergency of Jul 14, 2026, 14:00 to 16:00 EST"


def limits(desk, event):
    call = desk.get(desk.market.arc, f"miso/calls/{desk.call(event)['id']}")
    return call["limits"]["result"]["exceeded"], hourly(call, "required")


def test_a_report_must_cover_the_instruction_and_come_before_the_start(mill, market, desk, clock):
    assert "in the future" in desk.declare(DAY, at="14:00", status=400)
    assert "before its first" in desk.declare(DAY, hours=(16, 15), status=400)
    event = desk.declare(DAY)
    assert "already covers" in desk.declare(DAY, hours=(16, 18), status=409)

    instruction = desk.instruct(event, "0.6")
    assert "already been instructed" in desk.instruct(event, "0.6", status=409)
    assert len(told(market.arc, f"Reduce 0.6 MW in the {EMERGENCY}")) == 1
    assert tasks(market.arc)[f"Report in advance for the {EMERGENCY}"] == DAY
    path = f"miso/instructions/{instruction['id']}"
    assert desk.post(market.arc, f"{path}/acknowledge")["acknowledged_at"]

    assert "16 has 0.5 MW of 0.6 MW" in desk.report(instruction, [0.6, 0.5], status=400)
    assert "Give 2 figures" in desk.report(instruction, [0.6], status=400)
    desk.report(instruction, [0.6, 0.6], party=market.operator, status=403)
    desk.report(instruction, [0.6, 0.6])
    desk.report(instruction, [0.6, 0.7])
    assert f"Report in advance for the {EMERGENCY}" not in tasks(market.arc)

    clock.set(f"{DAY} 14:00")
    assert "has begun" in desk.report(instruction, [0.6, 0.6], status=409)
    desk.post(market.operator, f"miso/events/{event['id']}/cancel", status=409)
    assert hourly(desk.call(event), "target_mw") == [0.6, 0.7]


def test_a_cancelled_event_asks_for_nothing(mill, market, desk):
    event = desk.declare(DAY)
    desk.instruct(event, "0.9")

    desk.send(market.arc, "event-cancel", event["id"], status=404)
    desk.send(market.operator, "event-cancel", event["id"])
    desk.wait_until("2026-08-20")

    assert len(told(market.arc, f"Cancelled: the {EMERGENCY}")) == 1
    assert desk.call(event)["outcome"] == "not_called"
    assert desk.get(market.operator, "miso/investigations") == []
    assert "Cancelled" in desk.page(market.arc, "events")


def test_a_call_beyond_its_limits_binds_only_within_them(mill, market, desk, clock):
    assert limits(desk, desk.declare("2026-07-06", at="12:00")) == ([], [True, True])
    long = desk.declare("2026-07-07", hours=(15, 19))
    assert limits(desk, long) == (["duration"], [True] * 4 + [False])
    exceeded, required = limits(desk, desk.declare("2026-09-01"))
    assert ("period" in exceeded, required) == (True, [False, False])

    # The notice runs from the instruction. Only the second hour is 2 hours after it.
    event = desk.declare(DAY)
    clock.set(f"{DAY} 13:00")
    assert desk.instruct(event, "0.9")["binding_mw"] == {"15": 0, "16": 0.9}
    (listed,) = desk.get(market.arc, "miso/instructions")
    assert listed["binding_mw"] == {"15": 0, "16": 0.9}
    assert limits(desk, event) == (["notice"], [False, True])
    clock.set("2026-07-15")
    desk.supply(**summer.inputs(market, DAY))
    assert desk.call(event)["penalty_dollars"] == "273.60"  # 0.9 * (300 + 4)


def test_stated_availability_overrides_used_up_deployments_and_short_notice(mill, market, desk):
    for day in range(6, 11):
        event = desk.declare(f"2026-07-{day:02}")
        assert limits(desk, event) == ([], [True, True])
        desk.report(desk.instruct(event, "0.9"), [0.9, 0.9])
    assert limits(desk, desk.declare("2026-07-13")) == (["deployments"], [False, False])

    # At any time in the season, even if it was taken back.
    desk.state(mill, 0.4, day="2026-08-20")
    desk.state(mill, 0, day="2026-08-20")

    event = desk.declare(DAY, at="13:30")
    assert limits(desk, event) == (["notice", "deployments"], [True, True])
    assert "overridden by its stated availability" in desk.page(market.arc, "event", event["id"])


def test_another_organisation_sees_nothing(mill, market, desk):
    call = desk.emergency(mill, DAY, 1, 1)
    (investigation,) = desk.get(market.arc, "miso/investigations")
    held = {
        "events": call["event"],
        "instructions": call["instruction"],
        "calls": call["id"],
        "investigations": investigation["id"],
    }
    pages = {
        "event": call["event"],
        "call": call["id"],
        "investigation": investigation["id"],
        "instruction-report": call["instruction"],
        "availability": mill.pk,
        "availability-upload": mill.pk,
    }
    for name, pk in pages.items():
        assert "Mill" in desk.page(market.arc, name, pk)
    lists = ["events", "availabilities", "investigations"]
    for name, text in zip(lists, ["Jul 14", "Mill", "Mill"], strict=True):
        assert text in desk.page(market.arc, name)
        export = desk.client(market.arc).get(reverse(name), {"download": "csv"})
        assert len(export.getvalue().splitlines()) == 2
        assert text not in desk.page(market.rival, name)

    for party in (market.rival, market.lse):
        if party is market.lse:  # the event itself is in its area
            assert "Mill" not in desk.page(party, "event", pages.pop("event"))
            desk.get(party, f"miso/events/{held.pop('events')}")
        for kind, pk in held.items():
            assert desk.get(party, f"miso/{kind}") == []
            desk.get(party, f"miso/{kind}/{pk}", status=404)
        desk.get(party, f"registrations/{mill.pk}/miso/availability", status=404)
        for name, pk in pages.items():
            desk.page(party, name, pk, status=404)


def test_the_report_form_names_each_cell_and_takes_thousands(mill, market, desk):
    event = desk.declare(DAY)
    pk, call = desk.instruct(event, "0.6")["id"], desk.call(event)["id"]
    page = desk.page(market.arc, "instruction-report", pk)
    assert 'aria-label="Mill, hour ending 16"' in page
    assert page.count('value="0.6"') == 2

    cells = {f"{call}_15": "0.6", f"{call}_16": "-1"}
    refusal = desk.send(market.arc, "instruction-report", pk, status=200, **cells)
    assert "Mill, hour ending 16: Ensure this value" in refusal

    of_others = {f"0_{number}": "1" for number in range(5000)}
    desk.send(market.arc, "instruction-report", pk, **cells | of_others | {f"{call}_16": "0.7"})
    assert hourly(desk.call(event), "target_mw") == [0.6, 0.7]
