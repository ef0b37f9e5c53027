"""Organisations and people for tests."""

from itertools import count

from participants.models import Membership, Organisation, User

PASSWORD = "correct horse battery"
_numbers = count(1)


def organisation(*roles, name=None, markets=("miso",)):
    name = name or f"Organisation {next(_numbers)}"
    return Organisation.objects.create(
        name=name, roles=list(roles or ["mp"]), markets=list(markets)
    )


def user(name=None, **fields):
    number = next(_numbers)
    email = fields.pop("email", f"person{number}@example.org")
    return User.objects.create_user(email, PASSWORD, name=name or f"Person {number}", **fields)


def member(organisation, role="administrator", **fields):
    person = user(**fields)
    Membership.objects.create(user=person, organisation=organisation, role=role)
    return person
