"""A comment is read by its audience and by the organisation that wrote it."""

from tests import factories
from tests.registrations.doors import told

WRITE = "discussion|comment-list"
READERS = {
    "internal": {"lse"},
    "participant": {"lse", "arc"},
    "operator": {"lse", "operator"},
    "everyone": {"lse", "arc", "operator", "lba", "rerra"},
}


def write(door, who, registration, organisation, audience="everyone"):
    given = {"text": f"Meant for {audience}", "audience": audience, "organisation": organisation.pk}
    return door.send(who, WRITE, registration, **given)


def test_each_audience_reads_and_is_told_of_only_its_own(market, door):
    registration = market.submitted()
    for audience in READERS:
        assert write(door, market.lse, registration, market.lse.organisation, audience).accepted

    for name in READERS["everyone"]:
        party = getattr(market, name)
        theirs = [
            f"Meant for {audience}" for audience, readers in READERS.items() if name in readers
        ]
        text = door.read(party, door.pick("discussion", "comment-list"), registration)
        assert (text.count("Meant for"), all(each in text for each in theirs)) == (
            len(theirs),
            True,
        )
        assert [each.body for each in told(party, "a comment")] == ([] if name == "lse" else theirs)


def test_nobody_writes_for_an_organisation_that_is_not_theirs(market, door):
    registration, arc = market.submitted(), market.arc.organisation

    assert write(door, factories.member(arc, "read_only"), registration, arc).status == 403
    assert write(door, market.rival, registration, market.rival.organisation).status == 404
    assert not write(door, market.lse, registration, market.operator.organisation).accepted
    assert not registration.comments.exists()
