from typing import Any

import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponseBase

from accreditation.pjm.access import OfOneYear
from core.forms import DateTimeInput
from core.pages import OperationView, PlainTableView
from core.tables import DayColumn, DollarColumn, StatusColumn
from registrations.forms.base import LinesField
from rulebook import wording
from settlements.pjm import queries
from settlements.pjm.events import operations
from settlements.pjm.models import Event, Performance
from settlements.pjm.pages import MeasurementPage, OfOne, ReasonForm, Seen


class EventTable(tables.Table):
    kind = tables.Column("Event", linkify=True)
    zone = tables.Column()
    day = DayColumn(order_by="start")
    hours = tables.Column(orderable=False)
    state = StatusColumn("Status", orderable=False)

    class Meta:
        empty_text = "There has been no event in this year."


class Events(Seen, OfOneYear, PlainTableView):
    template_name = "settlements/pjm/events.html"
    title = "Events"
    table_class = EventTable

    def get_table_data(self) -> QuerySet[Event]:
        return queries.events_visible_to(self.user).filter(delivery_year=self.year)


class EventForm(forms.ModelForm[Event]):
    unique_names = LinesField(
        label="Registrations dispatched",
        required=False,
        help_text="For a Load Management event: their unique names, one a line. Leave it empty "
        "for all in the zone that are in season.",
    )

    class Meta:
        model = Event
        fields = ["kind", "zone", "start", "end", "subzonal"]
        widgets = dict.fromkeys(["start", "end"], DateTimeInput)


class Declare(Seen, OperationView):
    form_class = EventForm
    title, button = "Declare an event", "Declare it"
    intro = (
        "A Load Management event exempts those dispatched from the year's test. PRD is measured in "
        "Performance Assessment Intervals or, before 2022/23, in an Emergency."
    )

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not self.operates:
            raise Http404
        return super().dispatch(request, *args, **kwargs)

    def perform(self, form: EventForm) -> str:
        return operations.declare(by=self.user, **form.cleaned_data).get_absolute_url()


class PerformanceTable(tables.Table):
    name = tables.Column("Registration", linkify=True, order_by="revision__name")
    provider = tables.Column(accessor="registration__organisation")
    exempts = tables.Column("Exempt from the test")
    charge = DollarColumn(orderable=False)
    state = StatusColumn("Status", orderable=False)

    class Meta:
        empty_text = (
            "None is listed. PRD is, once the event is over, if the price reached its curve."
        )

    def render_exempts(self, value: bool) -> str:
        return wording.yes_or_no(value)


class OfAnEvent(OfOne):
    record: Event

    def visible(self) -> QuerySet[Event]:
        return queries.events_visible_to(self.user)


class EventPage(OfAnEvent, PlainTableView):
    template_name = "settlements/pjm/event.html"
    title = "Performance"
    table_class = PerformanceTable

    def get_table_data(self) -> QuerySet[Performance]:
        return queries.performances_visible_to(self.user).filter(event=self.record)


class CancelEvent(OfAnEvent, OperationView):
    form_class = ReasonForm
    title = button = "Cancel the event"
    intro = "Its charges and its exemptions are reversed."

    def shown(self) -> bool:
        return self.operates

    def perform(self, form: ReasonForm) -> str:
        operations.cancel(self.record, by=self.user, **form.cleaned_data)
        return self.record.get_absolute_url()


class PerformancePage(MeasurementPage):
    def visible(self) -> QuerySet[Performance]:
        return queries.performances_visible_to(self.user)
