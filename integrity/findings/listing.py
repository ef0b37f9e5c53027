from typing import Any

import django_filters
import django_tables2 as tables
from django.db.models import F, QuerySet
from django.utils.html import format_html

from core.filters import SearchFilter
from core.tables import DayColumn, DollarColumn, MegawattColumn, StatusColumn
from integrity.models import Finding
from registrations.filters import year_filter


class FindingFilter(django_filters.FilterSet):
    search = SearchFilter(
        "site",
        "account_number",
        "sentence",
        "registration__name",
        "registration__organisation__name",
    )
    kind = django_filters.ChoiceFilter(choices=Finding.Kind.choices, empty_label="Any")
    state = django_filters.ChoiceFilter(
        label="Show",
        choices=[("all", "All"), *Finding.State.choices],
        method="in_state",
        empty_label="Undecided",
    )
    planning_year = year_filter("registration__planning_year")

    def in_state(self, findings: QuerySet[Finding], name: str, state: str) -> QuerySet[Finding]:
        return findings if state == "all" else findings.filter(state=state)

    @property
    def qs(self) -> Any:
        chosen = super().qs
        return chosen if self.data.get("state") else chosen.filter(state__in=Finding.UNDECIDED)


class FindingTable(tables.Table):
    dollars = DollarColumn("At stake", default="No price")
    mw = MegawattColumn("MW")
    kind = tables.Column("Finding")
    sentence = tables.Column("Evidence", orderable=False, attrs={"td": {"class": "evidence"}})
    organisation = tables.Column("Participant", accessor="registration__organisation__name")
    registration = tables.Column(order_by="registration__name")
    state = StatusColumn()
    found_at = DayColumn("Found")

    class Meta:
        empty_text = (
            "No finding matches. Screening runs on every upload and submission, and after events."
        )

    def order_dollars(self, findings: QuerySet[Finding], descending: bool) -> tuple[Any, bool]:
        dollars = F("dollars")
        return findings.order_by(
            dollars.desc(nulls_last=True) if descending else dollars.asc()
        ), True

    def render_kind(self, value: str, record: Finding) -> str:
        return format_html('<a href="{}">{}</a>', record.get_absolute_url(), value)

    def value_kind(self, value: str) -> str:
        return value

    def render_sentence(self, value: str, record: Finding) -> str:
        return value if record.still_seen else f"No longer seen. {value}"
