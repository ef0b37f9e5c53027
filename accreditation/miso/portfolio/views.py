from functools import cached_property
from typing import Any

import django_tables2 as tables
from django import forms

from accreditation.miso.portfolio import totals
from accreditation.miso.years import OfOneYear
from core.charts import BarChart
from core.pages import PlainTableView
from core.tables import MegawattColumn, NumberColumn
from core.users import signed_in
from rulebook.periods import Season

MOST_BARS = 12


class ViewForm(forms.Form):
    year = forms.CharField(required=False, widget=forms.HiddenInput)
    by = forms.ChoiceField(
        label="Group by",
        choices=[(key, label) for key, (label, _) in totals.GROUPINGS.items()],
        required=False,
    )
    accredited_only = forms.BooleanField(required=False)


class PortfolioTable(tables.Table):
    group = tables.Column()
    registrations = NumberColumn()
    summer = MegawattColumn("Summer", accessor="mw__summer")
    fall = MegawattColumn("Fall", accessor="mw__fall")
    winter = MegawattColumn("Winter", accessor="mw__winter")
    spring = MegawattColumn("Spring", accessor="mw__spring")

    class Meta:
        empty_text = "There are no registrations for this year."


class Portfolio(OfOneYear, PlainTableView):
    template_name = "accreditation/miso/portfolio.html"
    title = "Portfolio"
    table_class = PortfolioTable
    seasons = list(Season)

    @cached_property
    def form(self) -> ViewForm:
        form = ViewForm(self.request.GET)
        form.is_valid()
        return form

    @property
    def by(self) -> str:
        return self.form.cleaned_data.get("by") or "status"

    @cached_property
    def rows(self) -> list[totals.Row]:
        only = self.form.cleaned_data["accredited_only"]
        return totals.grouped(
            totals.revisions(signed_in(self.request), self.year, accredited_only=only), by=self.by
        )

    def get_table_data(self) -> list[totals.Row]:
        return self.rows

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"extra_columns": [("group", tables.Column(totals.GROUPINGS[self.by][0]))]}

    def stages(self) -> dict[str, dict[str, float]]:
        return totals.stages(signed_in(self.request), self.year)

    def chart(self) -> BarChart:
        largest = f", the largest {MOST_BARS}" if len(self.rows) > MOST_BARS else ""
        groups = {row.group: list(row.mw.values()) for row in self.rows[:MOST_BARS]}
        return BarChart(
            f"Seasonal Accredited Capacity for {self.year}{largest}",
            [each.label for each in Season],
            groups,
        )
