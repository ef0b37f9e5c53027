"""Signing in and out, and passwords, on Django's own views."""

from django.contrib.auth import views as auth_views
from django.contrib.auth.decorators import login_not_required
from django.contrib.messages.views import SuccessMessageMixin
from django.urls import reverse, reverse_lazy
from django.utils.decorators import method_decorator
from django.views.generic import TemplateView

from core.pages import OperationView
from participants import forms
from participants.operations import accounts

public = method_decorator(login_not_required, name="dispatch")


class SignIn(auth_views.LoginView):
    template_name = "participants/sign_in.html"
    form_class = forms.SignInForm
    title = button = "Sign in"


@public  # or signing out of an expired session would ask for a sign-in first
class SignOut(auth_views.LogoutView):
    pass


@public
class ForgottenPassword(OperationView):
    template_name = "participants/narrow_form.html"
    form_class = forms.ForgottenPasswordForm
    title = "Reset your password"
    intro = "We will email you a link for choosing a new one."
    button = "Send the link"

    def perform(self, form: forms.ForgottenPasswordForm) -> str:
        accounts.request_password_reset(email=form.cleaned_data["email"])
        return reverse("password-reset-sent")


@public
class PasswordLinkSent(TemplateView):
    template_name = "participants/password_link_sent.html"
    title = "Check your email"


class SetPassword(SuccessMessageMixin[forms.SetPasswordForm], auth_views.PasswordResetConfirmView):
    template_name = "participants/set_password.html"
    form_class = forms.SetPasswordForm
    title = "Choose a password"
    button = "Save the password"
    success_url = reverse_lazy("sign-in")
    success_message = "Your password is saved. Sign in with it."


class ChangePassword(SuccessMessageMixin[forms.ChangePasswordForm], auth_views.PasswordChangeView):
    template_name = "participants/account_form.html"
    form_class = forms.ChangePasswordForm
    title = "Change your password"
    intro = "You stay signed in here, and are signed out everywhere else."
    button = "Change the password"
    success_url = reverse_lazy("account")
    success_message = "Your password is changed."
