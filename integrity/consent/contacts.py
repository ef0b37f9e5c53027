"""Customers' addresses: reading a list of them, and the utility's word for them."""

from collections.abc import Iterable, Mapping
from typing import Any

from django import forms
from django.core.exceptions import PermissionDenied, ValidationError
from django.core.files import File
from django.core.validators import validate_email

from core import history
from core.errors import Refused
from integrity import profiles
from integrity.consent import sending
from integrity.consent.standing import Consent, Status, consents
from integrity.models import Contact
from integrity.screening import running
from participants.models import Organisation, User
from participants.queries import Ability, organisations_of
from registrations import programmes, sheets
from registrations.case import Case
from registrations.findings import listed
from registrations.models import Registration
from registrations.models.asset import key_of_account, validate_identifier
from registrations.operations.locking import locked
from rulebook import wording

_ALIASES = {
    "account_number": ["account", "account no", "utility account"],
    "email": ["e-mail", "email address", "contact", "contact email", "customer email"],
}


class ContactRow(forms.Form):
    account_number = sheets.TextField(max_length=60, validators=[validate_identifier])
    email = forms.EmailField(max_length=254, required=False)


def read(file: "File[Any]") -> dict[str, str]:
    """Addresses by account number. A row with no address is passed over."""
    sheets.require_size(file)
    checked = sheets.read(file, ContactRow(), name=str(file.name), aliases=_ALIASES)
    first: dict[str, tuple[int, str]] = {}
    for row, values in list(checked.valid.items()):
        if email := values["email"].lower():
            at, given = first.setdefault(key_of_account(values["account_number"]), (row, email))
            if given != email:
                checked.reject(row, {"email": [f"Row {at} gives this account another address."]})
    rows = sheets.all_or_none(checked, name=str(file.name))
    if not first:
        raise Refused(f"{file.name} has no addresses. Put them in a column headed Email.")
    return {row["account_number"]: row["email"] for row in rows if row["email"]}


def matched(case: Case, emails: Mapping[str, str]) -> list[tuple[Consent, str]]:
    """Each account's consent, with the address that was given for it."""
    given = {key_of_account(number): email.strip().lower() for number, email in emails.items()}
    found = consents(case, keys=list(given))
    if unknown := [each for each in emails if key_of_account(each) not in found]:
        raise Refused(f"Nothing was saved. This registration has no account {listed(unknown)}.")
    for email in filter(None, given.values()):
        try:
            validate_email(email)
        except ValidationError:
            raise Refused(f"Nothing was saved. “{email}” isn't an email address.") from None
    return [(found[key], email) for key, email in given.items()]


def save(contacts: Iterable[Contact]) -> None:
    Contact.objects.bulk_create(
        contacts,
        batch_size=1000,
        update_conflicts=True,
        unique_fields=["registration", "account_key"],
        update_fields=["email", "utility_email", "utility"],
    )


def utility_of(user: User, registration: Registration) -> Organisation | None:
    """The utility for which they may vouch for its customers' addresses."""
    if registration.ended or registration.submitted is None:
        return None
    own = organisations_of(user)
    if own.filter(pk=registration.organisation_id).exists():
        return None
    utilities = profiles.of_revision(registration.submitted).utilities()
    return utilities.filter(pk__in=organisations_of(user, Ability.REVIEW)).first()


def require_utility(user: User, registration: Registration) -> Organisation:
    if utility := utility_of(user, registration):
        return utility
    raise PermissionDenied("Only a reviewer at the customers' utility can do that.")


def vouch(registration: Registration, *, by: User, emails: Mapping[str, str]) -> int:
    """Record addresses from the utility's own records. A blank one confirms the participant's.

    Gives the number of customers to whom a link went, as none had reached that address.
    """
    with locked(registration) as fresh:
        utility = require_utility(by, fresh)
        assert fresh.submitted
        case = programmes.case_of(fresh.submitted)
        given = matched(case, emails)
        if bare := [
            each.account_number for each, email in given if not (email or each.contact.email)
        ]:
            raise Refused(f"Nothing was saved. There is no address to confirm for {listed(bare)}.")
        for consent, email in given:
            consent.contact.utility_email, consent.contact.utility = (
                email or consent.contact.email,
                utility,
            )
        save(consent.contact for consent, _ in given)
        summary = (
            f"{utility} gave its own record of the contact for "
            f"{wording.count(len(given), 'account')}."
        )
        history.record(fresh, by=by, action="contacts", summary=summary)
        running.queue([fresh.pk])
        due = (each for each, _ in given if each.megawatts and _is_due(each))
        return len(sending.send(case, due, by=by))


def _is_due(consent: Consent) -> bool:
    """After a no from some other address, the real customer still has their say."""
    if consent.status in (Status.DECLINED, Status.REVOKED):
        return all(each.email != consent.contact.utility_email for each in consent.requests)
    return consent.needs_asking
