"""Telling people what happened, in the portal and by email."""

from collections.abc import Iterable
from datetime import date

from django.contrib.auth.base_user import AbstractBaseUser
from django.db.models import QuerySet
from django.utils.text import Truncator

from core import clock, jobs, mail
from core.models import DigestChoice, Notice
from rulebook import wording


def notify(
    recipients: Iterable[AbstractBaseUser],
    *,
    cause: str,
    subject: str,
    body: str,
    link: str = "",
    urgent: bool = False,
) -> None:
    """Call it in the transaction of the cause. A cause that is repeated tells nobody again.

    An urgent notice is mailed at once, even to somebody who takes the digest.
    """
    content = {"subject": Truncator(subject).chars(300), "body": body, "link": link}
    for recipient in recipients:
        defaults = {**content, "for_digest": not urgent and takes_digest(recipient)}
        notice, new = Notice.objects.get_or_create(
            recipient_id=recipient.pk, cause=cause, defaults=defaults
        )
        if new and not notice.for_digest:
            jobs.enqueue("core.tasks.email_notice", notice_id=notice.pk)


def email(notice_id: int) -> None:
    notice = Notice.objects.select_related("recipient").get(pk=notice_id)
    mail.send(to=notice.recipient.email, subject=notice.subject, body=_text(notice))
    notice.emailed_at = clock.now()
    notice.save(update_fields=["emailed_at"])


def takes_digest(user: AbstractBaseUser) -> bool:
    return DigestChoice.objects.filter(user_id=user.pk).exists()


def choose_digest(user: AbstractBaseUser, *, wanted: bool) -> None:
    """What was already held back still goes out with the next digest."""
    if wanted:
        DigestChoice.objects.get_or_create(user_id=user.pk)
    else:
        DigestChoice.objects.filter(user_id=user.pk).delete()


def send_digests(today: date) -> None:
    for recipient_id in set(_held_back().values_list("recipient", flat=True)):
        jobs.enqueue("core.tasks.email_digest", recipient_id=recipient_id)


def email_digest(recipient_id: int) -> None:
    held = _held_back().filter(recipient=recipient_id).select_for_update(no_key=True)
    if notices := list(held.order_by("pk")):
        mail.send(
            to=notices[0].recipient.email,
            subject=f"Your daily digest: {wording.count(len(notices), 'notice')}",
            body="\n\n\n".join(f"{notice.subject}\n\n{_text(notice)}" for notice in notices),
        )
        Notice.objects.filter(pk__in=[each.pk for each in notices]).update(emailed_at=clock.now())


def visible_to(user: AbstractBaseUser) -> QuerySet[Notice]:
    return Notice.objects.filter(recipient_id=user.pk)


def mark_read(user: AbstractBaseUser) -> None:
    visible_to(user).filter(read_at=None).update(read_at=clock.now())


def _held_back() -> QuerySet[Notice]:
    return Notice.objects.filter(for_digest=True, emailed_at=None)


def _text(notice: Notice) -> str:
    return f"{notice.body}\n\n{mail.absolute(notice.link)}" if notice.link else notice.body
