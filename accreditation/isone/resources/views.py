from collections.abc import Sequence
from functools import cached_property
from typing import Any

import django_tables2 as tables
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.html import format_html
from django.views.generic import TemplateView

from accreditation.isone.pages import ByYear, MarketList, ResourceList, ResourcePage
from accreditation.isone.resources import figures
from core.tables import DayColumn, MegawattColumn
from registrations.isone.dossier import Dossier, overseen_by
from registrations.isone.scope import InIsone
from registrations.views.base import RegistrationPage


class ResourceTable(tables.Table):
    name = tables.Column("Resource", linkify=lambda record: record.dossier.get_absolute_url())
    unique_name = tables.Column()
    organisation = tables.Column("Participant")
    resource_type = tables.Column("Type", accessor="resource_type__short_label")
    zone = tables.Column("Load Zone")
    standing = tables.Column()
    last_day = DayColumn("Measure Life ends")
    obligation_mw = MegawattColumn("Obligation now")

    class Meta:
        empty_text = "None yet. A resource is listed here once its registration is accredited."


class Resources(MarketList):
    title = "Demand Resources"
    table_class = ResourceTable

    def get_table_data(self) -> Sequence[figures.Summary]:
        return figures.summaries(self.resources)

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"exclude": [] if overseen_by(self.user) else ["organisation"]}


class ToResource(InIsone, RegistrationPage):
    def shown(self) -> bool:
        return super().shown() and self.registration.in_force_id is not None

    def get(self, request: HttpRequest, **kwargs: Any) -> HttpResponse:
        return redirect(Dossier(self.registration.resource).get_absolute_url())


def _key(entry: figures.Entry) -> str:
    return f"{entry.month:%Y-%m}" if entry.month else entry.auction.value


class EntryTable(tables.Table):
    name = tables.Column("Auction")
    qualified_mw = MegawattColumn("Qualified Capacity", accessor="room__qualified_mw")
    delisted_mw = MegawattColumn("De-listed", accessor="room__delisted_mw")
    offered_mw = MegawattColumn("In composite offers", accessor="room__offered_mw")
    committed_mw = MegawattColumn("Committed", accessor="room__committed_mw")
    free_mw = MegawattColumn("Free to offer", accessor="room__free_mw")
    remark = tables.Column()

    class Meta:
        orderable = False

    def __init__(self, *args: Any, address: str, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.address = address

    def render_name(self, value: str, record: figures.Entry) -> str:
        if record.room is None:
            return value
        return format_html('<a href="{}&amp;auction={}">{}</a>', self.address, _key(record), value)

    def value_name(self, value: str) -> str:
        return value


class Capacity(ByYear, ResourceList):
    title = "Capacity by auction"
    intro = (
        "The Forward Capacity Auction takes the figure in the notice. The others are as they would "
        "be if they were held today."
    )
    table_class = EntryTable

    def get_table_data(self) -> list[figures.Entry]:
        return figures.entries(self.dossier, self.year)

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"address": self.in_year("isone-capacity-steps", self.resource.pk)}


class CapacitySteps(ByYear, ResourcePage, TemplateView):
    template_name = "accreditation/isone/capacity.html"
    title = "Qualified Capacity"

    @cached_property
    def entry(self) -> figures.Entry:
        asked = self.request.GET.get("auction", "forward")
        for auction, month in figures.auctions_of(self.year):
            if asked == (f"{month:%Y-%m}" if month else auction):
                return figures.entry(self.dossier, self.year, auction, month)
        raise Http404

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(entry=self.entry, **kwargs)
