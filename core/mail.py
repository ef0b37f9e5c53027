"""Plain-text mail. Send it from a job, so that it goes only if its cause was committed."""

from django.conf import settings
from django.core.mail import send_mail


def send(*, to: str, subject: str, body: str) -> None:
    # A subject can hold a user's text, and a line break in it would start a new header.
    send_mail(" ".join(subject.split()), body, None, [to])


def absolute(path: str) -> str:
    return f"{settings.SITE_URL}{path}"
