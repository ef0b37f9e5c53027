"""Customers who said no, and addresses that may not be customers' at all."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from django.db.models import F, OuterRef, Subquery

from integrity import identity
from integrity.consent import standing
from integrity.models import ConsentRequest, Contact, Finding
from integrity.screening.scene import Observation, Scene
from participants.models import User
from registrations import claims
from registrations.findings import listed
from registrations.models import Asset
from rulebook import wording
from rulebook.periods import Season


def refusals(scene: Scene, *, account_key: str = "") -> Iterator[Observation]:
    """Those made in this registration, and in any other of its owner's for an account it has."""
    grouped = defaultdict(list)
    refused = standing.refusals(scene.case.registration)
    for each in refused.filter(account_key=account_key) if account_key else refused:
        if each.registration_id == scene.case.registration.pk or each.account_key in scene.accounts:
            grouped[each.account_key, each.state].append(each)
    for (account_key, state), requests in grouped.items():
        last, assets = requests[-1], scene.accounts.get(account_key, [])
        asked = {Season(season): mw for season, mw in last.megawatts.items()}
        yield Observation(
            kind=state,
            key=account_key,
            sentence=_refused(scene, last),
            mw=scene.share_mw(assets) if assets else asked,
            asset=assets[0] if assets else None,
            exhibits=scene.portrait(assets[0]) if assets else (),
            grounds=[f"request {each.pk}" for each in requests],
        )


def _refused(scene: Scene, request: ConsentRequest) -> str:
    revoked = request.state == ConsentRequest.State.REVOKED
    at = request.revoked_at or request.answered_at
    assert at
    name = request.revoked_by if revoked else request.answered_by
    return (
        f"{request.shown['customer']}, account {request.shown['account_number']}, "
        f"{'revoked its consent' if revoked else 'declined'} to be registered by "
        f"{scene.case.organisation} on {at.astimezone(scene.zone):%Y-%m-%d}. "
        f"The answer came from {name}, through the link sent to {request.email}."
        + (f" They wrote: “{request.comment}”" if request.comment else "")
    )


def contacts(scene: Scene) -> Iterator[Observation]:
    """An address that the utility has confirmed is above suspicion."""
    registration = scene.case.registration
    given = (
        Contact.objects.filter(registration__organisation=scene.case.organisation)
        .exclude(email="")
        .exclude(email__iexact=F("utility_email"))
    )
    here: dict[str, list[Asset]] = defaultdict(list)
    if Contact.objects.filter(registration=registration).exists():
        for consent in standing.consents(scene.case).values():
            for mailbox in {identity.mailbox_key(each) for each in consent.unvouched_emails}:
                here[mailbox] += consent.assets
    if not here:
        return
    customers = {mailbox: {each.name for each in assets} for mailbox, assets in here.items()}
    name = claims.standing_assets().filter(
        revision__registration=OuterRef("registration"), account_key=OuterRef("account_key")
    )
    elsewhere = given.exclude(registration=registration).annotate(
        name=Subquery(name.values("name")[:1])
    )
    for email, customer in elsewhere.values_list("email", "name"):
        if customer and (mailbox := identity.mailbox_key(email)) in customers:
            customers[mailbox].add(customer)
    for mailbox, names in customers.items():
        if identity.seem_unrelated(names):
            said = (
                f"{mailbox} is given as the contact of customers that seem unrelated: "
                f"{listed(sorted(names))}."
            )
            yield _about(scene, here[mailbox], Finding.Kind.SHARED_CONTACT, mailbox, said)
    if scene.profile.by_aggregator:
        yield from _own(scene, here)


def _own(scene: Scene, here: dict[str, list[Asset]]) -> Iterator[Observation]:
    owner = scene.case.organisation
    staff = list(
        User.objects.filter(memberships__organisation=owner).values_list("email", flat=True)
    )
    if mailboxes := [each for each in here if identity.belongs_with(each, staff)]:
        assets = [asset for each in mailboxes for asset in here[each]]
        said = (
            f"For {wording.count(len(assets), 'site')} the customer's address is at the domain of "
            f"{owner}, or is one of its people's: {listed(mailboxes)}, for {listed(assets)}."
        )
        yield _about(scene, assets, Finding.Kind.OWN_CONTACT, "all", said)


def _about(
    scene: Scene, assets: Sequence[Asset], kind: str, key: str, sentence: str
) -> Observation:
    return Observation(
        kind=kind,
        key=key,
        sentence=sentence,
        mw=scene.share_mw(assets),
        asset=assets[0] if len(assets) == 1 else None,
        exhibits=scene.portrait(assets[0]),
        grounds=[f"account {each.account_key}" for each in assets],
    )
