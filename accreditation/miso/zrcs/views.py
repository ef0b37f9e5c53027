from datetime import date
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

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
from accreditation.miso.zrcs import ledger, operations, tables, transfers
from accreditation.queries import capacities
from core.errors import Refused
from core.pages import OperationView, PlainTableView, TableView
from core.users import signed_in
from participants.queries import Ability, can, require
from registrations.forms.base import VersionedForm, trimmed
from registrations.miso.case import MisoCase
from registrations.miso.programme import LMR
from registrations.views.base import RegistrationForm
from rulebook.periods import Period, Season
from testing.miso.scope import InTesting


def megawatt_field(label: str, **options: Any) -> forms.DecimalField:
    return forms.DecimalField(label=label, min_value=0, max_digits=12, decimal_places=6, **options)


class SeasonRow(NamedTuple):
    season: Season
    accredited_mw: float
    converted_mw: Decimal
    convertible_mw: float
    cleared_mw: Decimal | None


class Conversion(InTesting, RegistrationForm):
    template_name = "accreditation/miso/conversion.html"
    title = "ZRCs"
    form_class = VersionedForm

    def shown(self) -> bool:
        return self.registration.in_force is not None and super().shown()

    @cached_property
    def in_force(self) -> MisoCase:
        assert self.registration.in_force
        return LMR.case(self.registration.in_force)

    @cached_property
    def rows(self) -> list[SeasonRow]:
        case = self.in_force
        accredited, converted = (
            capacities(case.revision.assessment),
            ledger.converted_mw(self.registration),
        )
        cleared = dict(self.registration.miso_cleared.values_list("season", "cleared_mw"))
        return [
            SeasonRow(
                each,
                accredited.get(each, 0),
                converted[each],
                operations.conversion(case, each).result["zrc_mw"],
                cleared.get(each),
            )
            for each in case.seasons
        ]

    def due_on(self) -> date:
        return self.in_force.deadline("conversion_due")

    def may_convert(self) -> bool:
        in_time = self.in_force.today <= self.due_on()
        return self.standing.may_submit and in_time and any(row.convertible_mw for row in self.rows)

    def excess(self) -> dict[str, Decimal]:
        return operations.excess_mw(self.registration)

    def holdings(self) -> QuerySet[Holding]:
        return queries.holdings_visible_to(self.user).filter(registration=self.registration)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        for row in self.rows:
            if row.convertible_mw:
                form.fields[row.season] = megawatt_field(
                    f"{row.season.label} (MW)", initial=row.convertible_mw
                )
        return form

    def perform(self, form: forms.Form) -> str:
        amounts = dict(form.cleaned_data)
        operations.convert(
            self.registration, by=self.user, version=amounts.pop("version"), mw=amounts
        )
        return self.url("miso-zrcs")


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

    def may_spend(self) -> bool:
        return can(signed_in(self.request), Ability.SUBMIT, self.holding.organisation)

    def window(self) -> Period:
        return operations.offer_window(self.holding.registration.planning_year)


class Spending(OneHolding, OperationView):
    template_name = "accreditation/miso/holding_form.html"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        require(signed_in(request), Ability.SUBMIT, self.holding.organisation)
        return super().dispatch(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        return {"mw": trimmed(self.holding.free_mw), "kind": Use.Kind.OFFER}


class UseForm(forms.ModelForm[Use]):
    class Meta:
        model = Use
        fields = ["kind", "mw", "price", "zone"]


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


class TransferForm(forms.Form):
    buyer = forms.CharField(max_length=200, help_text="The Market Participant's full name.")
    mw = megawatt_field("MW")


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
