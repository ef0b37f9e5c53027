"""The operator accredits or rejects, but never its own people's submission."""

from datetime import date

from core import scans
from tests import factories
from tests.registrations.doors import told


def test_accrediting_gives_a_unique_name_and_the_history_says_who_did_what(market, door):
    registration = market.verify(market.submitted(name="Mill & Co."))

    assert door.act(market.operator, "accredit", registration).accepted

    name = f"AMIL.MILL_CO.{registration.resource_id}"
    assert name in door.read(
        market.arc, door.pick("registration", "registration-detail"), registration
    )
    assert (
        told(market.arc, "accredited")[0].body
        == f"Accredited revision 1 as {name}: 0.9 MW in summer."
    )
    history = door.read(market.arc, "registration-history", registration)
    assert all(
        party.user.name in history
        for party in (market.arc, market.lba, market.lse, market.operator)
    )


def test_each_figure_opens_to_its_steps_and_its_clause(market, door):
    registration = market.accredited()
    route = door.pick("figure", "figure-detail")

    for figure in registration.in_force.assessment.figures.all():
        text = door.read(market.arc, route, registration, figure)
        assert "BPM-011 §4.2.7." in text
        assert figure.calculation.steps[-1]["label"] in text


def test_a_utilitys_own_registration_goes_to_the_operator_alone(market, door):
    registration = market.submitted(market.utility)

    assert [(each.role, each.due_on) for each in registration.submitted.reviews.all()] == [
        ("operator", date(2026, 2, 4))
    ]
    assert door.act(market.operator, "accredit", registration).accepted


def test_a_rejection_gives_its_reason(market, door):
    registration = market.submitted()

    door.act(market.operator, "reject", registration, note="It is a generator")

    assert "It is a generator" in told(market.arc, "rejected")[0].body
    assert "It is a generator" in door.read(
        market.arc, door.pick("registration", "revisions"), registration
    )


def test_nobody_decides_their_own_even_after_leaving(market, door):
    member, leaver = (factories.member(market.operator.organisation, "reviewer") for _ in range(2))
    member.memberships.create(organisation=market.utility.organisation, role="read_only")
    membership = leaver.memberships.create(
        organisation=market.utility.organisation, role="submitter"
    )
    registration = market.act("submit", market.draft(market.utility), by=leaver)
    membership.delete()

    for who in (member, leaver):
        for name in ("accredit", "return", "reject"):
            assert (
                door.act(who, name, registration, note="Mine", deficiencies=["Mine"]).status == 403
            )


def test_silence_is_never_an_approval(market, clock, door):
    registration = market.submitted()

    # Ten business days from Tuesday, January 20.
    clock.set("2026-02-03 23:59:59")
    scans.run_all()
    assert door.act(market.operator, "accredit", registration, note="In a hurry").refused(
        "has until Feb 3, 2026"
    )
    assert not told(market.operator, "overdue")

    for when in ("2026-02-04 00:00:00", "2026-02-05"):
        clock.set(when)
        scans.run_all()
        assert [len(told(party, "overdue")) for party in (market.operator, market.lba)] == [2, 1]
    assert door.act(market.operator, "accredit", registration).refused("Say why")
    assert door.act(market.operator, "accredit", registration, note="Confirmed by phone").accepted


def test_nobody_accredits_figures_that_moved_while_they_read_them(market, clock, door):
    clock.set("2026-02-10")
    registration = market.submitted()
    seen = registration.version
    market.verify(registration, contribution_mw="0.6")

    assert door.act(market.operator, "accredit", registration, version=seen).refused(
        "changed since"
    )
