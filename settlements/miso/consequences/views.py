from functools import cached_property
from typing import Any

import django_filters
import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404

from core import history
from core.models import HistoryEntry
from core.pages import OperationView, TableView
from core.tables import DayColumn, StatusColumn
from core.users import signed_in
from participants.queries import Ability, can, require
from registrations.forms.base import EitherField
from registrations.forms.discussion import long_text
from registrations.standing import Standing
from settlements.miso import queries
from settlements.miso.consequences import operations
from settlements.miso.models import Investigation


class InvestigationFilter(django_filters.FilterSet):
    state = django_filters.ChoiceFilter(
        label="Status", choices=Investigation.State.choices, empty_label="Any"
    )


class InvestigationTable(tables.Table):
    resource = tables.Column(accessor="call__revision__name", linkify=True)
    participant = tables.Column(accessor="call__revision__registration__organisation__name")
    event = tables.Column(accessor="call__event", order_by="call__event__day")
    outcome = tables.Column(accessor="call__outcome")
    due_on = DayColumn("Explain by")
    state = StatusColumn("Status")

    class Meta:
        empty_text = "No investigations. Each failure in an event opens one."


class Investigations(TableView):
    template_name = "settlements/events_list.html"
    title = "Investigations"
    table_class = InvestigationTable
    filterset_class = InvestigationFilter

    def get_queryset(self) -> QuerySet[Investigation]:
        return queries.investigations_visible_to(signed_in(self.request))


class ExplanationForm(forms.Form):
    reason = forms.ChoiceField(choices=Investigation.Reason.choices, widget=forms.RadioSelect)
    explanation = long_text("What happened")


class FindingForm(forms.Form):
    excused = EitherField(label="Decision", yes="Excuse it", no="Don't excuse it")
    finding = long_text("Finding")
    disqualifies = forms.BooleanField(
        label="Disqualify it from capacity payments for the rest of the planning year",
        required=False,
    )


class InvestigationPage(OperationView):
    """The participant explains on it, and the operator decides."""

    template_name = "settlements/miso/investigation.html"
    title = "Investigation"

    @cached_property
    def investigation(self) -> Investigation:
        return get_object_or_404(
            queries.investigations_visible_to(signed_in(self.request)), pk=self.kwargs["pk"]
        )

    @cached_property
    def decides(self) -> bool:
        return Standing(
            signed_in(self.request), self.investigation.call.revision.registration
        ).may_decide

    def may_answer(self) -> bool:
        state = self.investigation.state
        if self.decides:
            return state != Investigation.State.LAPSED
        return state in Investigation.UNDECIDED and can(
            signed_in(self.request), Ability.SUBMIT, self.investigation.call.organisation
        )

    def get_form_class(self) -> type[forms.Form]:
        if self.request.method == "POST" and not self.decides:
            require(signed_in(self.request), Ability.SUBMIT, self.investigation.call.organisation)
        return FindingForm if self.decides else ExplanationForm

    def history(self) -> QuerySet[HistoryEntry]:
        return history.of(self.investigation)

    def perform(self, form: forms.Form) -> str:
        operation: Any = operations.decide if self.decides else operations.explain
        operation(self.investigation, by=signed_in(self.request), **form.cleaned_data)
        return self.investigation.get_absolute_url()
