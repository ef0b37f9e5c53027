"""The operator asks for more, and the participant has 30 days (BPM-011 §4.2.7.3)."""

from core import scans
from registrations.operations import discussion
from tests.registrations.doors import body_of, told, undone
from tests.scenario import pdf


def test_an_answer_is_on_time_for_30_days_and_is_taken_late(market, clock, door):
    registration = market.accredited()
    door.do(market.operator, "request-new|request-list", registration, text="The tariff rider")
    request = registration.requests.get()
    assert told(market.arc, "needed by Feb 19, 2026")[0].body == "The tariff rider"

    for when, before, after in [
        ("2026-02-19 23:59:59", "open", "answered"),
        ("2026-02-20 00:00:00", "overdue", "answered late"),
    ]:
        clock.set(when)
        with undone():
            assert registration.requests.get().state == before
            door.do(market.arc, "request-answer", registration, request, answer="There is none")
            assert registration.requests.get().state == after
            assert told(market.operator, f"your request is {after}")


def test_enclosures_go_to_the_operator_alone_and_change_no_revision(market, door):
    registration = market.submitted()
    request = discussion.request_documents(registration, by=market.operator.user, text="The rider")

    assert door.send(market.arc, "request-answer", registration, request).refused(
        "Write an answer or attach"
    )
    door.do(market.arc, "request-answer", registration, request, enclosures=pdf(text="Rider"))

    enclosure = request.enclosures.get()
    assert b"Rider" in body_of(door.get(market.operator, "enclosure", registration, enclosure))
    assert door.get(market.lse, "enclosure", registration, enclosure).status_code == 404
    assert (registration.status, registration.revisions.count()) == ("in_review", 1)
    assert door.send(market.arc, "request-answer", registration, request, answer="Again").refused(
        "already been answered"
    )
    for who in (market.arc, market.lse):
        assert door.send(who, "request-new|request-list", registration, text="More").status == 403


def test_the_participant_is_reminded_a_week_and_a_day_before(market, clock):
    registration = market.submitted()
    discussion.request_documents(registration, by=market.operator.user, text="The rider")

    for day in (11, 12, 13, 18, 19, 20):
        clock.set(f"2026-02-{day}")
        scans.run_all()

    reminders = [each.subject.split(":")[0] for each in told(market.arc, "Answer the operator")]
    assert reminders == ["Due in 7 days", "Due in 1 day"]
