"""Changing a member's role, and removing them."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.forms import Form
from django.http import HttpRequest
from django.shortcuts import get_object_or_404
from django.urls import reverse

from core.pages import OperationView
from core.users import signed_in
from participants import forms, queries
from participants.models import Membership, Organisation
from participants.operations import members


class MemberPage(OperationView):
    template_name = "participants/organisation_form.html"

    @cached_property
    def membership(self) -> Membership:
        visible = queries.memberships_visible_to(signed_in(self.request))
        return get_object_or_404(visible, pk=self.kwargs["pk"])

    @property
    def organisation(self) -> Organisation:
        return self.membership.organisation

    def needs_administrator(self) -> bool:
        return True

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if self.needs_administrator():
            queries.require(signed_in(request), queries.Ability.MANAGE, self.organisation)
        return super().dispatch(request, *args, **kwargs)


class ChangeRole(MemberPage):
    template_name = "participants/change_role.html"
    form_class = forms.RoleForm
    title = "Change a role"
    button = "Save the role"

    def get_initial(self) -> dict[str, Any]:
        return {"role": self.membership.role}

    def perform(self, form: forms.RoleForm) -> str:
        role = form.cleaned_data["role"]
        members.change_role(self.membership, role=role, by=signed_in(self.request))
        messages.success(self.request, f"{self.membership.user}'s role is saved.")
        return reverse("organisation", args=[self.organisation.pk])


class RemoveMember(MemberPage):
    template_name = "participants/remove_member.html"
    form_class = Form

    @cached_property
    def leaving(self) -> bool:
        return self.membership.user == signed_in(self.request)

    def needs_administrator(self) -> bool:
        return not self.leaving

    def perform(self, form: Form) -> str:
        members.remove(self.membership, by=signed_in(self.request))
        if self.leaving:
            messages.success(self.request, f"You have left {self.organisation}.")
            return reverse("account")
        messages.success(self.request, f"{self.membership.user} is no longer a member.")
        return reverse("organisation", args=[self.organisation.pk])
