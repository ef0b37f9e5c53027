"""Telling people what happened, in the portal and by email."""

from collections.abc import Iterable

from django.contrib.auth.base_user import AbstractBaseUser
from django.db.models import QuerySet
from django.utils.text import Truncator

from core import clock, jobs, mail
from core.models import Notice


def notify(
    recipients: Iterable[AbstractBaseUser], *, cause: str, subject: str, body: str, link: str = ""
) -> None:
    """Call it in the transaction of the cause. A cause that is repeated tells nobody again."""
    content = {"subject": Truncator(subject).chars(300), "body": body, "link": link}
    for recipient in recipients:
        notice, new = Notice.objects.get_or_create(
            recipient_id=recipient.pk, cause=cause, defaults=content
        )
        if new:
            jobs.enqueue("core.tasks.email_notice", notice_id=notice.pk)


def email(notice_id: int) -> None:
    notice = Notice.objects.select_related("recipient").get(pk=notice_id)
    link = f"\n\n{mail.absolute(notice.link)}" if notice.link else ""
    mail.send(to=notice.recipient.email, subject=notice.subject, body=notice.body + link)
    notice.emailed_at = clock.now()
    notice.save(update_fields=["emailed_at"])


def visible_to(user: AbstractBaseUser) -> QuerySet[Notice]:
    return Notice.objects.filter(recipient_id=user.pk)


def mark_read(user: AbstractBaseUser) -> None:
    visible_to(user).filter(read_at=None).update(read_at=clock.now())
