from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views import View
from django.views.decorators.http import require_POST

from accreditation.miso import queries
from accreditation.miso.models import Holding, Transfer, Use, ZrcEntry
from accreditation.miso.zrcs import operations, tables, transfers
from accreditation.miso.zrcs.forms import TransferForm, UseForm
from core.errors import Refused
from core.pages import OperationView, PlainTableView, TableView
from core.users import signed_in
from participants.queries import Ability, can, require
from registrations.forms.base import trimmed
from rulebook.periods import Period


class Holdings(TableView):
    template_name = "accreditation/miso/holdings.html"
    title = "Zonal Resource Credits"
    table_class = tables.HoldingTable
    filterset_class = tables.HoldingFilter

    def get_queryset(self) -> QuerySet[Holding]:
        return queries.holdings_visible_to(signed_in(self.request))


class OneHolding(View):
    @cached_property
    def holding(self) -> Holding:
        return get_object_or_404(
            queries.holdings_visible_to(signed_in(self.request)), pk=self.kwargs["pk"]
        )


class HoldingPage(OneHolding, PlainTableView):
    template_name = "accreditation/miso/holding.html"
    title = "ZRC ledger"
    table_class = tables.EntryTable

    def get_table_data(self) -> QuerySet[ZrcEntry]:
        return self.holding.entries.select_related("entered_by")

    def uses(self) -> QuerySet[Use]:
        return self.holding.uses.select_related("zone")

    @cached_property
    def may_spend(self) -> bool:
        return can(signed_in(self.request), Ability.SUBMIT, self.holding.organisation)

    @cached_property
    def open_uses(self) -> list[str]:
        """The kinds that this user can make or withdraw now."""
        kinds = Use.Kind.values if self.may_spend else []
        return [kind for kind in kinds if not operations.why_closed(self.holding, kind)]

    @cached_property
    def window(self) -> Period:
        return operations.offer_window(self.holding.registration.planning_year)


class Spending(OneHolding, OperationView):
    template_name = "accreditation/miso/holding_form.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require(signed_in(request), Ability.SUBMIT, self.holding.organisation)
        return super().dispatch(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        return {"mw": trimmed(self.holding.free_mw), "kind": Use.Kind.OFFER}


class UseCredits(Spending):
    form_class = UseForm
    title = button = "Use the credits"

    def perform(self, form: UseForm) -> str:
        operations.use(self.holding, by=signed_in(self.request), **form.cleaned_data)
        return self.holding.get_absolute_url()


class WithdrawUse(Spending):
    form_class = forms.Form
    title = button = "Withdraw this use"

    def perform(self, form: forms.Form) -> str:
        operations.withdraw_use(
            get_object_or_404(self.holding.uses, pk=self.kwargs["use_id"]),
            by=signed_in(self.request),
        )
        return self.holding.get_absolute_url()


class ProposeTransfer(Spending):
    form_class = TransferForm
    title = button = "Propose a transfer"
    intro = (
        "The credits are set aside until the buyer accepts and the operator confirms, or someone "
        "cancels."
    )

    def perform(self, form: TransferForm) -> str:
        transfers.propose(self.holding, by=signed_in(self.request), **form.cleaned_data)
        return reverse("transfers")


class Transfers(TableView):
    template_name = "accreditation/miso/transfers.html"
    title = "Transfers"
    table_class = tables.TransferTable
    filterset_class = tables.TransferFilter

    def get_queryset(self) -> QuerySet[Transfer]:
        return queries.transfers_visible_to(signed_in(self.request))


@require_POST
def answer_transfer(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    transfer = get_object_or_404(queries.transfers_visible_to(user), pk=pk)
    try:
        transfers.answer(transfer, by=user, action=request.POST.get("action", ""))
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect("transfers")
