"""Who grants an extension, on what terms, and who learns of it."""

from tests import factories


def grant(door, who, registration, **given):
    given = {"registration": registration.pk, "until": "2026-03-05", "reason": "A storm", **given}
    return door.send(who, "extension-new|extension-list", **given)


def test_only_the_operator_grants_one_and_never_to_its_own(market, door):
    registration = market.empty_draft()
    both = factories.member(market.operator.organisation, "reviewer")
    both.memberships.create(organisation=market.arc.organisation, role="read_only")

    assert [grant(door, who, registration).status for who in (market.arc, market.lse, both)] == [
        403
    ] * 3
    assert not registration.extensions.exists()


def test_it_needs_a_reason_and_a_day_from_today_to_the_years_end(market, door):
    registration = market.empty_draft()

    assert not grant(door, market.operator, registration, reason=" ").accepted
    for until in ("2026-01-19", "2027-06-01", "9999-12-31"):
        assert grant(door, market.operator, registration, until=until).refused(
            "from today to May 31, 2027"
        )


def test_it_is_listed_for_the_operator_and_that_participant_alone(market, door):
    registration = market.empty_draft()
    grant(door, market.operator, registration)

    def sees(who):
        return "A storm" in door.read(who, door.pick("extensions", "extension-list"))

    assert [sees(who) for who in (market.operator, market.arc, market.rival, market.lse)] == [
        True,
        True,
        False,
        False,
    ]


def test_the_longest_extension_is_the_one_that_holds_and_is_shown(market, pages):
    registration = market.empty_draft()
    grant(pages, market.operator, registration, until="2026-03-09")
    grant(pages, market.operator, registration, until="2026-03-04")

    text = pages.read(market.arc, "registration", registration)

    assert "The end of Mar 9, 2026" in text
    assert "Mar 4" not in text
