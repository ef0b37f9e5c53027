import pytest
from django.contrib.auth import get_user

from tests.factories import PASSWORD


def sign_in(client, email, password=PASSWORD, **fields):
    return client.post("/sign-in/", {"username": email, "password": password, **fields})


def test_the_email_works_in_any_letter_case(client, administrator):
    assert sign_in(client, " ADA@Prairie.Example ").url == "/"
    assert get_user(client) == administrator


def test_a_stranger_is_sent_to_sign_in_and_then_back(client, administrator):
    assert client.get("/account/").url == "/sign-in/?next=/account/"
    assert sign_in(client, administrator.email, next="/account/").url == "/account/"


def test_it_never_goes_on_to_another_site(client, administrator):
    assert sign_in(client, administrator.email, next="https://elsewhere.example/").url == "/"


@pytest.mark.parametrize("fault", ["password", "email", "deactivated"])
def test_every_failure_reads_the_same(client, administrator, fault):
    administrator.is_active = fault != "deactivated"
    administrator.save()
    email = "nobody@prairie.example" if fault == "email" else administrator.email

    response = sign_in(client, email, "wrong" if fault == "password" else PASSWORD)

    assert "match an active account" in response.text
    assert email in response.text
    assert get_user(client).is_anonymous


def test_signing_out_takes_a_post(pages, administrator):
    client = pages(administrator)

    assert client.get("/sign-out/").status_code == 405
    assert client.post("/sign-out/").url == "/sign-in/"
    assert get_user(client).is_anonymous


def test_signing_out_twice_is_harmless(client, db):
    assert client.post("/sign-out/").url == "/sign-in/"
