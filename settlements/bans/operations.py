from collections.abc import Collection

from django.core.exceptions import ValidationError
from django.db import transaction

from accreditation.queries import require_operator
from core import clock, history
from core.errors import Conflict, Refused
from participants.models import User
from registrations import telling, workflow
from registrations.findings import listed
from registrations.models import Registration
from settlements.models import Ban


@transaction.atomic
def impose(
    registration: Registration,
    *,
    by: User,
    reason: str,
    participant: bool = False,
    all_accounts: bool = False,
    account_numbers: Collection[str] = (),
) -> list[Ban]:
    """Of its participant, or of some or all of its customers' accounts, or both."""
    workflow.require_operator(by, registration)
    revision, owner = registration.in_force or registration.submitted, registration.organisation
    if revision is None or not reason.strip():
        raise Refused("A ban takes a submitted registration, and the finding that it rests on.")
    assets = (
        revision.assets.all()
        if all_accounts
        else revision.assets.filter(account_number__in=account_numbers)
    )
    if unknown := sorted(set(account_numbers) - {asset.account_number for asset in assets}):
        raise ValidationError({"account_numbers": f"It has no account {listed(unknown)}."})
    shared = {"market": registration.planning_year.market, "reason": reason, "imposed_by": by}
    accounts = {
        asset.account_key: f"Account {asset.account_number}, {asset.name}" for asset in assets
    }
    bans = [
        Ban(account_scope=revision.account_scope, account_key=key, subject=subject, **shared)
        for key, subject in accounts.items()
    ]
    if participant:
        bans.insert(0, Ban(organisation=owner, subject=owner.name, **shared))
    if not bans:
        raise Refused("Choose the participant, some accounts, or both.")
    # A second ban on the same subject would outlive the lifting of the first.
    standing = set(
        Ban.objects.filter(market=shared["market"], lifted_at=None).values_list(
            "organisation", "account_scope", "account_key"
        )
    )
    bans = [
        ban
        for ban in bans
        if (ban.organisation_id, ban.account_scope, ban.account_key) not in standing
    ]
    if not bans:
        raise Conflict("All that you chose is already banned.")
    Ban.objects.bulk_create(bans)
    summary = f"Found fraud, and banned {listed(bans)}: {reason}"
    history.record(registration, by=by, action="ban", summary=summary, private=True)
    telling.tell(
        telling.participant(registration),
        registration,
        cause=f"ban:{bans[0].pk}",
        subject="a ban for fraud",
        body=summary,
    )
    return bans


@transaction.atomic
def lift(ban: Ban, *, by: User, reason: str) -> None:
    require_operator(by, ban.market)
    if not Ban.objects.filter(pk=ban.pk, lifted_at=None).update(lifted_at=clock.now()):
        raise Conflict("That ban has already been lifted.")
    history.record(ban, by=by, action="lift", summary=f"Lifted the ban on {ban}: {reason}")
    ban.refresh_from_db()
