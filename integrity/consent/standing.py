"""Where each account's consent stands, for one revision."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from django.db.models import QuerySet, TextChoices

from core.rows import LazyRows
from integrity import profiles
from integrity.models import ConsentPolicy, ConsentRequest, Contact
from registrations.case import Case
from registrations.memory import remembered
from registrations.models import Asset, Registration

State = ConsentRequest.State


class Status(TextChoices):
    NOT_ASKED = "not_asked", "Not asked"
    WAITING = "waiting"
    EXPIRED = "expired", "Link expired"
    OUTDATED = "outdated", "Terms changed"
    CONFIRMED = "confirmed"
    DECLINED = "declined"
    REVOKED = "revoked"


class Source(TextChoices):
    PARTICIPANT = "participant", "From the participant"
    CONFIRMED = "confirmed", "Confirmed by the utility"
    SUPPLIED = "supplied", "Supplied by the utility"


_TONES: dict[str, str] = {
    "confirmed": "good",
    "waiting": "busy",
    "declined": "bad",
    "revoked": "bad",
}


@dataclass(frozen=True, kw_only=True)
class Consent:
    """One account, which may have several assets."""

    assets: Sequence[Asset]
    # By season. Empty unless the registration states them for each of the assets.
    megawatts: dict[str, float]
    contact: Contact
    # Oldest first, with refusals from the owner's other registrations for that year.
    requests: Sequence[ConsentRequest]

    @property
    def account_key(self) -> str:
        return str(self.assets[0].account_key)

    @property
    def account_number(self) -> str:
        return self.assets[0].account_number

    @property
    def name(self) -> str:
        return "; ".join(dict.fromkeys(asset.name for asset in self.assets))

    @property
    def most_mw(self) -> float | None:
        return max(self.megawatts.values(), default=None)

    @cached_property
    def request(self) -> ConsentRequest | None:
        """The one that says how it stands."""
        if self._refusal:
            return self._refusal
        live = [each for each in self.requests if each.state in (State.SENT, State.CONFIRMED)]
        return max(
            live,
            key=lambda each: (
                each.megawatts == self.megawatts,
                each.state == State.CONFIRMED,
                self._from_utility(each),
                each.pk,
            ),
            default=None,
        )

    @cached_property
    def _refusal(self) -> ConsentRequest | None:
        """A no stands until a later yes, from the same address or from the utility's."""
        yeses = [each for each in self.requests if each.state == State.CONFIRMED]
        for no in reversed(self.requests):
            if no.state in ConsentRequest.REFUSALS and not any(
                yes.pk > no.pk
                and yes.last_answer_at >= no.last_answer_at
                and (yes.email == no.email or self._from_utility(yes))
                for yes in yeses
            ):
                return no
        return None

    @cached_property
    def status(self) -> Status:
        if (request := self.request) is None:
            return Status.OUTDATED if self.requests else Status.NOT_ASKED
        if request.state in ConsentRequest.REFUSALS:
            return Status(request.state)
        if request.megawatts != self.megawatts:
            return Status.OUTDATED
        if request.state == State.CONFIRMED:
            return Status.CONFIRMED
        return Status.EXPIRED if request.expired else Status.WAITING

    @property
    def source(self) -> Source | None:
        """Whose word there is for the address that answered, or else for the one to be asked."""
        email = self.request.email if self.request else self.contact.address
        if not email:
            return None
        if email != self.contact.utility_email:
            return Source.PARTICIPANT
        return Source.CONFIRMED if email == self.contact.email else Source.SUPPLIED

    @property
    def unvouched_emails(self) -> set[str]:
        """The participant's address, and any earlier one through which consent was given."""
        used = [
            each.email
            for each in self.requests
            if each.state == State.CONFIRMED and not each.supplied
        ]
        return {self.contact.email, *used} - {"", self.contact.utility_email}

    @property
    def answered_at(self) -> datetime | None:
        request = self.request
        return request.last_answer_at if request and request.answered_at else None

    @property
    def tone(self) -> str:
        return _TONES.get(self.status, "neutral" if self.status is Status.NOT_ASKED else "warn")

    @property
    def needs_asking(self) -> bool:
        """Whether nothing on these terms has reached its best address. A no isn't pestered."""
        if self.status in (Status.DECLINED, Status.REVOKED):
            return False
        utility = self.contact.utility_email
        reached = [
            each.email
            for each in self.requests
            if each.megawatts == self.megawatts and (each.is_open or each.state == State.CONFIRMED)
        ]
        return utility not in reached if utility else not reached

    def satisfies(self, policy: ConsentPolicy) -> bool:
        strict = policy.required == ConsentPolicy.Required.UTILITY
        return self.status is Status.CONFIRMED and not (
            strict and self.source is Source.PARTICIPANT
        )

    def _from_utility(self, request: ConsentRequest) -> bool:
        return request.email == self.contact.utility_email


def consents(case: Case, *, keys: Sequence[str] | None = None) -> dict[str, Consent]:
    """By account, in the order of the assets."""
    registration, profile = case.registration, profiles.of(case)
    only = {} if keys is None else {"account_key__in": keys}
    by_account, requests = defaultdict(list), defaultdict(list)
    for asset in case.assets.filter(**only).select_related("meter"):
        by_account[asset.account_key].append(asset)
    known = ConsentRequest.objects.filter(registration=registration) | refusals(registration)
    for request in known.filter(**only).defer("shown"):
        requests[request.account_key].append(request)
    contacts = {
        each.account_key: each for each in Contact.objects.filter(registration=registration, **only)
    }

    def megawatts(assets: Sequence[Asset]) -> dict[str, float]:
        stated = {
            season.value: [profile.shown_mw(each, season) for each in assets]
            for season in case.seasons
        }
        if any(None in each for each in stated.values()):
            return {}
        return {season: round(sum(filter(None, each)), 6) for season, each in stated.items()}

    return {
        key: Consent(
            assets=assets,
            megawatts=megawatts(assets),
            contact=contacts.get(key) or Contact(registration=registration, account_key=key),
            requests=requests[key],
        )
        for key, assets in by_account.items()
    }


@remembered
def accounts(case: Case) -> list[str]:
    """Their keys, in the order of the assets."""
    return list(dict.fromkeys(case.assets.values_list("account_key", flat=True)))


def listing(case: Case, keys: Sequence[str]) -> Sequence[Consent]:
    return LazyRows(keys, lambda some: list(consents(case, keys=some).values()))


def approached(case: Case) -> set[str]:
    """The accounts with an address or a request. All the others are simply not asked."""
    registration = case.registration
    known = (
        Contact.objects.filter(registration=registration),
        ConsentRequest.objects.filter(registration=registration),
        refusals(registration),
    )
    keys = {key for rows in known for key in rows.values_list("account_key", flat=True)}
    return keys.intersection(accounts(case)) if keys else keys


def refusals(registration: Registration) -> QuerySet[ConsentRequest]:
    """Starting the registration afresh doesn't shake them off."""
    return ConsentRequest.objects.filter(
        state__in=ConsentRequest.REFUSALS,
        registration__planning_year=registration.planning_year_id,
        registration__organisation=registration.organisation_id,
    )
