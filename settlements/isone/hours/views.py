from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.views.generic import TemplateView

from accreditation.isone.pages import MarketPage, RemoveColumn
from core.charts import LoadChart
from core.tables import MomentColumn, NumberColumn
from registrations.isone.rows.pages import Action, FormPage, UploadPage
from rulebook.periods import HOUR, Period
from settlements.isone.hours import forms, operations, queries
from settlements.isone.hours.sheets import EventSheet, ShortageSheet
from settlements.isone.models import Event, Response, Shortage
from settlements.isone.performance import charts
from settlements.isone.performance.views import EventsList


class ShortageTable(tables.Table):
    zone = tables.Column("Load Zone")
    start = MomentColumn()
    end = MomentColumn()
    hours = NumberColumn("Shortage hours", orderable=False)
    remove = RemoveColumn("isone-shortage-remove")

    class Meta:
        empty_text = "There has been no shortage."

    def render_hours(self, value: list[object]) -> int:
        return len(value)


class Shortages(EventsList):
    title = "Shortages"
    intro = (
        "When the ISO lets 30-minute reserve be depleted. Each hour that one touches is a shortage "
        "hour for the Critical Peak resources of its Load Zone."
    )
    table_class = ShortageTable

    def get_table_data(self) -> QuerySet[Shortage]:
        return Shortage.objects.select_related("zone")

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"exclude": [] if self.operates else ["remove"]}

    def actions(self) -> list[Action]:
        actions = [
            Action("Import a spreadsheet", reverse("isone-shortage-import")),
            Action("Record a shortage", reverse("isone-shortage-new"), primary=True),
        ]
        return actions if self.operates else []


class ShortagePage(MarketPage, FormPage):
    actor = "operator"

    def back(self) -> Action:
        return Action(Shortages.title, reverse("isone-shortages"))


class AddShortage(ShortagePage):
    form_class = forms.ShortageForm
    title, button = "Record a shortage", "Record the shortage"

    def save(self, **given: Any) -> None:
        operations.declare_shortage(by=self.user, **given)


class ImportShortages(ShortageSheet, UploadPage, ShortagePage):
    title = "Import shortages"
    intro = "A row that is there already is left as it is."


class EventTable(tables.Table):
    start = MomentColumn("Dispatched", linkify=True)
    end = MomentColumn("Restored", default="Not yet")
    zone = tables.Column("Load Zone")

    class Meta:
        empty_text = "No Real-Time Demand Response Resource has been dispatched."


class Events(EventsList):
    title = "Dispatches"
    intro = (
        "Each is a Real-Time Demand Response Event, for the real-time resources of its Load Zone."
    )
    table_class = EventTable

    def get_table_data(self) -> QuerySet[Event]:
        return Event.objects.select_related("zone")

    def actions(self) -> list[Action]:
        actions = [
            Action("Import past events", reverse("isone-event-import")),
            Action("Dispatch", reverse("isone-event-new"), primary=True),
        ]
        return actions if self.operates else []


class OneEvent(MarketPage, TemplateView):
    template_name = "settlements/isone/event.html"
    title = "Dispatch"
    per_page = 50

    @cached_property
    def event(self) -> Event:
        return get_object_or_404(Event, pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        within = queries.is_within_critical_hours(self.event)
        return super().get_context_data(event=self.event, within_critical_hours=within, **kwargs)

    @cached_property
    def page(self) -> Page[Response]:
        theirs = self.event.responses.filter(resource__in=self.resources)
        named = theirs.select_related("resource", "calculation").order_by("resource")
        return Paginator(named, self.per_page).get_page(self.request.GET.get("page"))

    def responses(self) -> list[tuple[Response, LoadChart | None]]:
        """The operator, who sees them all, gets a chart for one at a time."""
        found = list(self.page)
        ids = [str(each.resource_id) for each in found]
        asked = self.request.GET.get("resource")
        asked = asked if asked in ids else next(iter(ids), None)
        return [
            (each, self._chart(each) if str(each.resource_id) == asked else None) for each in found
        ]

    def _chart(self, response: Response) -> LoadChart | None:
        if not (response.calculation and self.event.end):
            return None
        around = Period(self.event.start - 2 * HOUR, self.event.end + 2 * HOUR)
        return charts.metered(
            response.calculation, around, title="Total of the meters", label="Must be curtailed"
        )

    def actions(self) -> list[Action]:
        actions = [Action("Remove", reverse("isone-event-remove", args=[self.event.pk]))]
        if self.event.end is None:
            actions.append(
                Action("Restore", reverse("isone-event-restore", args=[self.event.pk]), True)
            )
        return actions if self.operates else []


class EventPage(MarketPage, FormPage):
    actor = "operator"

    def back(self) -> Action:
        return Action(Events.title, reverse("isone-events"))


class Dispatch(EventPage):
    form_class = forms.DispatchForm
    title, button = "Dispatch real-time resources", "Send the Dispatch Instruction"
    intro = "Each participant with a real-time resource in those Load Zones is told at once."

    def save(self, **given: Any) -> None:
        operations.dispatch(by=self.user, **given)


class ImportEvents(EventSheet, UploadPage, EventPage):
    title = "Import past events"
    intro = (
        "Each runs from its dispatch to its restoration. One that is there already is left "
        "as it is."
    )


class OfSpan(FormPage):
    model: type[Shortage | Event]
    # With a place for what it is.
    consequence = "This removes {}, which then counts for nothing. Those it concerns are told."

    @cached_property
    def span(self) -> Any:
        return get_object_or_404(self.model, pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = self.consequence.format(self.span)
        return super().get_context_data(**kwargs)


class Restore(EventPage, OfSpan):
    model, form_class = Event, forms.RestoreForm
    title, button = "Restore", "Send the instruction to restore"
    consequence = "This ends {}."

    def save(self, **given: Any) -> None:
        operations.restore(self.span, by=self.user, **given)


class RemoveEvent(EventPage, OfSpan):
    model, title, button = Event, "Remove an event", "Remove it"

    def save(self, **given: Any) -> None:
        operations.remove(self.span, by=self.user)


class RemoveShortage(ShortagePage, OfSpan):
    model, title, button = Shortage, "Remove a shortage", "Remove it"

    def save(self, **given: Any) -> None:
        operations.remove(self.span, by=self.user)
