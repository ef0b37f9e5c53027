"""Mail that carries a secret link. The link is made here, so that no job's row holds it."""

from django.conf import settings
from django.contrib.auth.tokens import default_token_generator
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.http import urlsafe_base64_encode

from core import mail
from core.models import Job
from participants.models import Invitation, User


def email_invitation(job: Job, *, invitation_id: int) -> None:
    invitation = Invitation.objects.get(pk=invitation_id)
    if invitation.is_open:
        context = {"invitation": invitation, "link": mail.absolute(invitation.link)}
        mail.send(
            to=invitation.email,
            subject=f"Join {invitation.organisation} on Loadledger",
            body=render_to_string("participants/mail/invitation.txt", context),
        )


def email_password_link(job: Job, *, user_id: int) -> None:
    user = User.objects.get(pk=user_id)
    uid = urlsafe_base64_encode(str(user.pk).encode())
    path = reverse("password-reset-confirm", args=[uid, default_token_generator.make_token(user)])
    context = {
        "person": user,
        "link": mail.absolute(path),
        "hours": settings.PASSWORD_RESET_TIMEOUT // 3600,
    }
    mail.send(
        to=user.email,
        subject="Set your Loadledger password",
        body=render_to_string("participants/mail/password_link.txt", context),
    )
