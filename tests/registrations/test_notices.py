"""A notice is sent only if its cause was committed, and only once."""

import pytest

from core.models import Notice
from registrations.operations import contests


def test_each_reviewer_is_mailed_once(market, run_jobs, mailoutbox):
    market.submitted()
    run_jobs()
    run_jobs()

    reviewers = (market.lba, market.lse, market.rerra, market.operator)
    assert sorted(mail.to[0] for mail in mailoutbox) == sorted(
        each.user.email for each in reviewers
    )
    assert {mail.subject for mail in mailoutbox} == {"Mill, 2026/27: submitted for your review"}


def test_a_submission_that_fails_at_its_last_step_tells_nobody(
    market, run_jobs, mailoutbox, monkeypatch
):
    def crash(registration):
        assert Notice.objects.exists()
        raise ConnectionError

    registration = market.draft()
    monkeypatch.setattr(contests, "follow", crash)

    with pytest.raises(ConnectionError):
        market.act("submit", registration)
    run_jobs()

    assert (Notice.objects.count(), mailoutbox) == (0, [])
