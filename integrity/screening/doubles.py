"""One site registered twice: under another account number, or in another programme."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from integrity import identity
from integrity.models import Finding
from integrity.screening import sites
from integrity.screening.scene import Observation, Scene
from registrations import programmes
from registrations.findings import listed
from registrations.models import Asset, Registration

_REGISTRATION = "revision__registration"


class Claim(NamedTuple):
    """A standing asset of another registration that holds in the same year, in any market."""

    account_key: str
    account_number: str
    meter_number: str
    address: str
    scope: str
    seasons: list[str]
    name: str
    registration_id: int
    programme: str
    market: str
    start_year: int
    organisation: str


_COLUMNS = (
    "account_key",
    "account_number",
    "meter__number",
    "address",
    "revision__account_scope",
    "revision__seasons",
    "revision__name",
    _REGISTRATION,
    f"{_REGISTRATION}__resource__programme",
    f"{_REGISTRATION}__planning_year__market",
    f"{_REGISTRATION}__planning_year__start_year",
    f"{_REGISTRATION}__organisation__name",
)


def observe(scene: Scene) -> Iterator[Observation]:
    index = defaultdict(list)
    for asset in scene.assets.values():
        for mark in _marks(asset.account_key, asset.meter_number, asset.address):
            index[mark].append(asset)
    found: dict[tuple[Asset, str], dict[int, str]] = defaultdict(dict)
    for claim in _claims(scene):
        shared = defaultdict(set)
        for mark in _marks(claim.account_key, claim.meter_number, claim.address):
            for asset in index.get(mark, ()):
                shared[asset].add(mark[0])
        for asset, what in shared.items():
            if double := _double(scene, claim, what):
                found[asset, double[0]][claim.registration_id] = double[1]
    for (asset, kind), others in found.items():
        yield Observation(
            kind=kind,
            key=str(asset.meter_id),
            sentence=f"{asset}, account {asset.account_number}, {listed(others.values())}.",
            mw=scene.share_mw([asset]),
            asset=asset,
            exhibits=scene.portrait(asset),
            grounds=[_ground(pk) for pk in others],
            involves=list(others),
        )


def found_against(registration: Registration) -> set[int]:
    """The registrations that shared a site with it when they were last screened."""
    naming = Finding.objects.filter(still_seen=True, grounds__contains=[_ground(registration.pk)])
    return set(naming.values_list("registration", flat=True))


def _ground(registration_id: int) -> str:
    return f"registration {registration_id}"


def _claims(scene: Scene) -> Iterator[Claim]:
    near = sites.near(scene.case.revision, among=scene.profile.concurrent_assets())
    return map(Claim._make, near.values_list(*_COLUMNS).iterator(5000))


def _marks(account_key: str, meter_number: str, address: str) -> list[tuple[str, str]]:
    marks = {
        "account": account_key,
        "meter": identity.meter_key(meter_number),
        "address": identity.address_key(address),
    }
    return [(name, value) for name, value in marks.items() if value]


def _double(scene: Scene, claim: Claim, shared: set[str]) -> tuple[str, str] | None:
    """The kind of finding and its words, if what the two have in common makes them one site."""
    market, own = scene.case.year.market, scene.profile.programme
    one_utility = (claim.market, claim.scope) == (market, scene.case.revision.account_scope)
    # Two utilities can issue one number, and two towns can have one street.
    if not (one_utility or len(shared) > 1):
        return None
    if claim.programme == own.key and not set(claim.seasons) & set(scene.seasons):
        return None
    # Another market's registrations are for its own operator to see.
    where = f"{claim.name}, by {claim.organisation}" if claim.market == market else "another market"
    if claim.programme != own.key and "account" in shared:
        name = programmes.named(claim.programme).name
        return (
            Finding.Kind.TWO_PROGRAMMES,
            f"is also registered as {name} for that year, in {where}",
        )
    if "account" in shared and one_utility:
        if claim.start_year == scene.case.year.start_year:
            return None  # the two registrations contest it openly
        return Finding.Kind.TWO_PROGRAMMES, f"is also in {where}, which holds at the same time"
    account = f"account {claim.account_number}" if claim.market == market else "an account"
    what = listed(sorted(shared - {"account"}))
    return Finding.Kind.SAME_SITE, f"has the same {what} as {account} in {where}"
