"""One account in two registrations: finding it, telling both, and settling who keeps it."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from datetime import datetime

from django.db.models import QuerySet
from django.urls import reverse
from django.utils import timezone

from core import history
from core.errors import Conflict
from core.templatetags.figures import day
from participants.models import User
from participants.queries import Ability, require
from registrations import claims, programmes, telling
from registrations.claims import Overlap
from registrations.findings import listed
from registrations.models import Asset, Contest, Registration, Revision
from registrations.operations import assessing
from registrations.operations.locking import lock_claims, locked, save_changed
from rulebook.periods import Season

State = Contest.State


def follow(registration: Registration) -> None:
    """After a transition, with the claims locked: open the new contests and end the spent ones."""
    overlaps = claims.overlaps(registration)
    known = {
        Overlap(contest.rival_of(registration).pk, contest.account_key, contest.season): contest
        for contest in claims.contests_of(registration).select_related("first", "second")
    }
    gone = [contest for overlap, contest in known.items() if overlap not in overlaps]
    _lapse(registration, gone)

    sides = {registration.pk, *(overlap.rival_id for overlap in overlaps)}
    lost = set(
        Contest.objects.filter(loser__in=sides).values_list("loser", "account_key", "season")
    )
    opened = Contest.objects.bulk_create(
        Contest(first_id=rival_id, second=registration, account_key=key, season=season)
        for rival_id, key, season in sorted(overlaps - known.keys())
        if lost.isdisjoint([(rival_id, key, season), (registration.pk, key, season)])
    )
    settled_on = programmes.of(registration).contests_settled_on(registration.planning_year)
    _tell_both(
        opened,
        subject="an account is contested",
        body="{rival} has also registered {accounts} for {seasons}. Agree between you who has the "
        f"rights; either of you can yield. After {day(settled_on)} it goes to whoever submitted "
        "it first, which was {first}.",
    )


def yield_accounts(registration: Registration, *, by: User, account_keys: Collection[str]) -> None:
    require(by, Ability.SUBMIT, registration.organisation)
    with locked(registration) as fresh:
        lock_claims(fresh.planning_year)
        contests = claims.contests_of(fresh).filter(state=State.OPEN, account_key__in=account_keys)
        if not account_keys or {each.account_key for each in contests} != set(account_keys):
            raise Conflict("An account that you chose isn't contested now, so nothing was saved.")
        _decide(contests, loser=fresh, state=State.YIELDED, by=by)


def settle_due(now: datetime) -> None:
    """Whoever submitted an account first keeps it."""
    still_open = Contest.objects.filter(state=State.OPEN)
    for each in Registration.objects.filter(pk__in=still_open.values("second")).order_by("pk"):
        if timezone.localdate(now) > programmes.of(each).contests_settled_on(each.planning_year):
            with locked(each) as loser:
                lock_claims(loser.planning_year)
                _decide(still_open.filter(second=loser), loser=loser, state=State.AWARDED, by=None)


def _decide(
    open_contests: QuerySet[Contest], *, loser: Registration, state: State, by: User | None
) -> None:
    contests = list(open_contests)
    if not contests:
        return
    Contest.objects.filter(pk__in=[each.pk for each in contests]).update(state=state, loser=loser)
    yielded = state == State.YIELDED
    cause = (
        "An account was yielded" if yielded else "An account went to the first that submitted it"
    )
    summary = f"{cause}: {_accounts(loser, contests)}, for {_seasons(contests)}."
    history.record(loser, by=by, action="contest", summary=summary)
    save_changed(loser)
    for revision in Revision.objects.filter(pk__in=[*loser.standing_ids, loser.draft_id]):
        assessing.reassess(revision, cause=cause)
    why = "has yielded" if yielded else "submitted later, and so loses"
    _tell_both(
        contests,
        subject="a contested account is settled",
        body=f"{{loser}} {why} {{accounts}} for {{seasons}}. Its figures are worked out again "
        "without it.",
        loser=loser,
    )


def _lapse(registration: Registration, gone: list[Contest]) -> None:
    """A loss stands for as long as the loser lists the account, whatever the winner does."""
    still_listed = set(
        Asset.objects.filter(
            revision__in=registration.standing_ids,
            account_key__in={each.account_key for each in gone},
        ).values_list("account_key", flat=True)
    )
    undecided = [each for each in gone if each.state == State.OPEN]
    dropped = [
        each
        for each in gone
        if each.loser_id == registration.pk and each.account_key not in still_listed
    ]
    spent = Contest.objects.filter(pk__in=[each.pk for each in (*undecided, *dropped)])
    spent.update(state=State.LAPSED, loser=None)
    _tell_both(
        undecided,
        subject="an account is no longer contested",
        body="You and {rival} no longer both claim {accounts} for {seasons}.",
    )


def _tell_both(
    contests: Iterable[Contest], *, subject: str, body: str, loser: Registration | None = None
) -> None:
    """Each hears of the account as it wrote it, and of the other's name. Nothing else."""
    by_pair = defaultdict(list)
    for contest in contests:
        by_pair[contest.first_id, contest.second_id].append(contest)
    for group in by_pair.values():
        contest = group[0]
        for side in (contest.first, contest.second):
            text = body.format(
                rival=contest.rival_of(side).organisation,
                first=contest.first.organisation,
                loser=loser and loser.organisation,
                accounts=_accounts(side, group),
                seasons=_seasons(group),
            )
            telling.tell(
                telling.participant(side),
                side,
                cause=f"contest:{contest.pk}:{subject}",
                subject=subject,
                body=text,
                link=reverse("contests", args=[side.pk]),
            )


def _accounts(registration: Registration, contests: list[Contest]) -> str:
    keys = {each.account_key for each in contests}
    numbers = claims.account_numbers(registration, keys=keys).values()
    return f"account{'s' if len(numbers) > 1 else ''} {listed(numbers)}"


def _seasons(contests: list[Contest]) -> str:
    return listed(season for season in Season if any(each.season == season for each in contests))
