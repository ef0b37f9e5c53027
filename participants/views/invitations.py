"""Invitations, as an organisation's administrator sees them."""

from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.errors import Refused
from core.pages import OperationView, TableView
from core.users import signed_in
from participants import filters, forms, queries, tables
from participants.models import Invitation
from participants.operations import invitations
from participants.views.organisations import OrganisationPage


class Invitations(OrganisationPage, TableView):
    ability = queries.Ability.MANAGE
    template_name = "participants/organisation_table.html"
    table_class = tables.InvitationTable
    filterset_class = filters.InvitationFilter
    title = "Invitations"

    def get_queryset(self) -> QuerySet[Invitation]:
        visible = queries.invitations_visible_to(signed_in(self.request))
        return visible.filter(organisation=self.organisation)


class Invite(OrganisationPage, OperationView):
    ability = queries.Ability.MANAGE
    template_name = "participants/organisation_form.html"
    form_class = forms.InvitationForm
    title = "Invite somebody"
    intro = (
        f"They get a link by email that works once, for {invitations.LIFETIME.days} days. "
        "Inviting the same address again replaces the earlier link."
    )
    button = "Send the invitation"

    def perform(self, form: forms.InvitationForm) -> str:
        sent = invitations.invite(
            self.organisation, by=signed_in(self.request), **form.cleaned_data
        )
        messages.success(self.request, f"An invitation is on its way to {sent.email}.")
        return reverse("organisation-invitations", args=[self.organisation.pk])


@require_POST
def revoke(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    invitation = get_object_or_404(queries.invitations_visible_to(user), pk=pk)
    try:
        invitations.revoke(invitation, by=user)
        messages.success(request, f"The invitation to {invitation.email} is revoked.")
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect("organisation-invitations", invitation.organisation_id)
