from django.contrib.auth import get_user

from core import history
from core.models import Job

NEW = "a quite different phrase"


def ask(client, email, **headers):
    return client.post("/password/reset/", {"email": email}, **headers)


def choose(client, link, password=NEW):
    form_path = client.get(link).url
    return client.post(form_path, {"new_password1": password, "new_password2": password})


def test_the_mailed_link_sets_a_password(client, administrator, mailed_path):
    ask(client, "ADA@prairie.example")

    assert choose(client, mailed_path()).url == "/sign-in/"

    assert client.login(username=administrator.email, password=NEW)
    assert [entry.action for entry in history.of(administrator)] == [
        "password_set",
        "reset_requested",
    ]


def test_the_link_works_once(client, administrator, mailed_path):
    ask(client, administrator.email)
    link = mailed_path()
    choose(client, link)

    assert "no longer works" in client.get(link, follow=True).text


def test_it_signs_out_every_browser(client, pages, administrator, mailed_path):
    elsewhere = pages(administrator)
    ask(client, administrator.email)
    choose(client, mailed_path())

    assert get_user(elsewhere).is_anonymous


def test_a_weak_password_is_refused(client, administrator, mailed_path):
    ask(client, administrator.email)

    assert "too short" in choose(client, mailed_path(), "short").text
    assert not client.login(username=administrator.email, password="short")


def test_it_does_not_tell_who_has_an_account(
    client, administrator, colleague, run_jobs, mailoutbox
):
    colleague.is_active = False
    colleague.save()

    addresses = [administrator.email, colleague.email, "nobody@prairie.example"]
    assert {ask(client, email).url for email in addresses} == {"/password/reset/sent/"}

    run_jobs()
    assert [message.to for message in mailoutbox] == [[administrator.email]]


def test_the_link_ignores_the_request_host_and_is_not_stored(
    client, administrator, mailed_path, mailoutbox
):
    ask(client, administrator.email, HTTP_HOST="localhost")
    mailed_path()

    assert "localhost" not in mailoutbox[0].body
    assert Job.objects.get().arguments == {"user_id": administrator.pk}
