"""Which accounts a registration claims, and who else claims them."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import NamedTuple

from django.db.models import F, Q, QuerySet

from registrations.models import Asset, Contest, Registration, Revision
from rulebook.periods import Season


class Overlap(NamedTuple):
    rival_id: int
    account_key: str
    season: str


@dataclass(frozen=True, kw_only=True)
class Dispute:
    """All that one side learns of a contested account: who, which seasons, who was first."""

    account_key: str
    # As this side wrote it.
    account_number: str
    rival: str
    seasons: list[Season]
    submitted_first: bool
    state: str
    lost: bool

    @property
    def open(self) -> bool:
        return self.state == Contest.State.OPEN

    @property
    def outcome(self) -> str:
        if self.open:
            return "Contested"
        if self.state == Contest.State.YIELDED:
            return "Yielded" if self.lost else "They yielded"
        return "Lost: they were first" if self.lost else "Kept: first to submit"

    @property
    def tone(self) -> str:
        return "warn" if self.open else "bad" if self.lost else "good"


def standing_assets() -> QuerySet[Asset]:
    """The assets of every submission that is in review or in force."""
    return Asset.objects.filter(
        Q(revision=F("revision__registration__submitted"))
        | Q(revision=F("revision__registration__in_force"))
    ).exclude(revision__registration__status__in=Registration.ENDED)


def rivals(revision: Revision) -> QuerySet[Revision]:
    """Other registrations' standing revisions, in the same year and any of the same seasons."""
    registration = revision.registration
    return (
        Revision.objects.filter(
            Q(pk=F("registration__submitted")) | Q(pk=F("registration__in_force")),
            registration__planning_year=registration.planning_year_id,
            seasons__overlap=revision.seasons,
        )
        .exclude(registration__status__in=Registration.ENDED)
        .exclude(registration=registration)
    )


def rival_assets(revision: Revision) -> QuerySet[Asset]:
    return Asset.objects.filter(revision__in=rivals(revision))


def overlaps(registration: Registration) -> set[Overlap]:
    found = set()
    for revision in Revision.objects.filter(pk__in=registration.standing_ids):
        claimed = rival_assets(revision).filter(
            revision__account_scope=revision.account_scope,
            account_key__in=revision.assets.values("account_key"),
        )
        rows = claimed.values_list("revision__registration", "account_key", "revision__seasons")
        found |= {
            Overlap(rival_id, key, season)
            for rival_id, key, seasons in rows
            for season in seasons
            if season in revision.seasons
        }
    return found


def contests_of(registration: Registration) -> QuerySet[Contest]:
    mine = Contest.objects.filter(Q(first=registration) | Q(second=registration))
    return mine.exclude(state=Contest.State.LAPSED)


def account_numbers(registration: Registration, *, keys: Collection[str]) -> dict[str, str]:
    """As the registration last submitted them, by key."""
    own = Asset.objects.filter(revision__registration=registration, account_key__in=keys)
    return dict(
        own.exclude(revision__submitted_at=None).values_list("account_key", "account_number")
    )


def disputes(registration: Registration) -> list[Dispute]:
    """From plain values, since two aggregators can contest thousands of accounts."""
    own, owner = registration.pk, "organisation__name"
    contests = contests_of(registration).values_list(
        "account_key",
        "season",
        "state",
        "loser",
        "first",
        "second",
        f"first__{owner}",
        f"second__{owner}",
    )
    losses = {(key, season) for key, season, _, loser, *_ in contests if loser == own}
    grouped = defaultdict(set)
    for key, season, state, loser, first, second, first_name, second_name in contests:
        # Of three claimants, the second beats the third but still keeps nothing.
        if (key, season) in losses and loser != own:
            continue
        rival = (second, second_name) if first == own else (first, first_name)
        grouped[key, (rival, first == own), (state, loser == own)].add(season)
    numbers = account_numbers(registration, keys=[key for key, *_ in grouped])
    return [
        Dispute(
            account_key=key,
            account_number=numbers[key],
            rival=rival,
            seasons=[season for season in Season if season in seasons],
            submitted_first=first,
            state=state,
            lost=lost,
        )
        for (key, ((_, rival), first), (state, lost)), seasons in grouped.items()
    ]
