from collections import defaultdict

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest
from django.urls import reverse

from accreditation.miso import queries
from accreditation.miso.auction import operations, sheets
from accreditation.miso.models import ClearedCapacity, Price
from accreditation.miso.pages import ForMisosOperator
from accreditation.miso.years import OfOneYear
from accreditation.queries import acts_as_operator
from core import exports
from core.pages import OperationView, PlainTableView
from core.tables import MegawattColumn
from core.users import signed_in
from markets.miso.models import MARKET
from markets.models import Zone
from rulebook import wording
from rulebook.periods import Season


class ClearedTable(tables.Table):
    resource = tables.Column("Resource", accessor="registration__resource__unique_name")
    participant = tables.Column("Participant", accessor="registration__organisation__name")
    season = tables.Column()
    cleared_mw = MegawattColumn("Cleared")

    class Meta:
        empty_text = "There are no results for your resources in this year."


class Results(OfOneYear, PlainTableView):
    template_name = "accreditation/miso/auction.html"
    title = "Auction results"
    table_class = ClearedTable
    seasons = list(Season)

    def get_table_data(self) -> QuerySet[ClearedCapacity]:
        return queries.results_visible_to(signed_in(self.request)).filter(
            registration__planning_year=self.year
        )

    def prices(self) -> list[tuple[Zone, list[Price | None]]]:
        by_zone = defaultdict[Zone, dict[str, Price]](dict)
        for price in Price.objects.filter(planning_year=self.year).select_related("zone"):
            by_zone[price.zone][price.season] = price
        return [
            (zone, [prices.get(season) for season in Season]) for zone, prices in by_zone.items()
        ]

    def origins(self) -> set[str]:
        return set(Price.objects.filter(planning_year=self.year).values_list("origin", flat=True))

    def may_import(self) -> bool:
        return acts_as_operator(signed_in(self.request), MARKET)


class ResultsForm(forms.Form):
    prices = forms.FileField(label="Prices by zone and season", required=False)
    cleared = forms.FileField(
        label="Cleared capacity by resource and season",
        required=False,
        help_text="The whole result: an offer that isn't listed didn't clear.",
    )


class Import(ForMisosOperator, OfOneYear, OperationView):
    template_name = "accreditation/miso/auction_import.html"
    form_class = ResultsForm
    title = "Import the auction's results"
    button = "Import"

    def perform(self, form: ResultsForm) -> str:
        rows = operations.import_results(self.year, by=signed_in(self.request), **form.cleaned_data)
        messages.success(self.request, f"Imported {wording.count(rows, 'row')}.")
        return f"{reverse('auction')}?year={self.year.pk}"


class PriceTemplate(ForMisosOperator):
    def get(self, request: HttpRequest) -> FileResponse:
        return exports.download(sheets.price_template(), name="prices", file_format="xlsx")


class ClearedTemplate(ForMisosOperator, OfOneYear):
    def get(self, request: HttpRequest) -> FileResponse:
        return exports.download(
            sheets.cleared_template(self.year), name="cleared", file_format="xlsx"
        )
