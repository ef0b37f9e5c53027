"""An organisation's pages: its members and its history."""

from functools import cached_property
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.http import require_safe
from django.views.generic import TemplateView, View

from core.pages import TableView
from core.users import signed_in
from participants import filters, queries, tables
from participants.models import Membership, Organisation
from participants.queries import Ability


class OrganisationPage(View):
    """A page about one of the user's organisations. Any other is a 404."""

    ability = Ability.VIEW

    @cached_property
    def organisation(self) -> Organisation:
        own = queries.organisations_of(signed_in(self.request))
        return get_object_or_404(own, pk=self.kwargs["pk"])

    @cached_property
    def can_manage(self) -> bool:
        return queries.can(signed_in(self.request), Ability.MANAGE, self.organisation)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        queries.require(signed_in(request), self.ability, self.organisation)
        return super().dispatch(request, *args, **kwargs)


@require_safe
def organisation_list(request: HttpRequest) -> HttpResponse:
    user = signed_in(request)
    memberships, invitations = queries.memberships_of(user), queries.invitations_awaiting(user)
    if len(memberships) == 1 and not invitations:
        return redirect("organisation", memberships[0].organisation_id)
    context = {"memberships": memberships, "invitations": invitations}
    return render(request, "participants/organisations.html", context)


class Members(OrganisationPage, TableView):
    template_name = "participants/organisation_table.html"
    table_class = tables.MemberTable
    filterset_class = filters.MemberFilter
    title = "Members"

    def get_queryset(self) -> QuerySet[Membership]:
        visible = queries.memberships_visible_to(signed_in(self.request))
        return visible.filter(organisation=self.organisation)


class History(OrganisationPage, TemplateView):
    template_name = "participants/organisation_history.html"
    title = "History"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        entries = queries.history_of(self.organisation, seen_by=signed_in(self.request))
        page = Paginator(entries, 50).get_page(self.request.GET.get("page"))
        return super().get_context_data(page=page, **kwargs)
