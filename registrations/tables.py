from decimal import Decimal

import django_tables2 as tables
from django import forms
from django.utils.text import capfirst

from core.tables import (
    DayColumn,
    MegawattColumn,
    MomentColumn,
    NumberColumn,
    StatusColumn,
    TickColumn,
)
from metering.templatetags.meter_data import percent
from registrations import programmes
from registrations.changes import AssetChange
from registrations.models import Asset, Review
from rulebook.periods import Season
from rulebook.schedule import Entry

_ACRONYMS = {"arc", "edc", "lba", "lse", "rerra"}


class RegistrationTable(tables.Table):
    name = tables.Column("Resource", linkify=True)
    unique_name = tables.Column("Unique name", accessor="resource__unique_name")
    organisation = tables.Column("Participant", accessor="organisation__name")
    programme = tables.Column(accessor="resource__programme")
    planning_year = tables.Column("Year", order_by="planning_year__start_year")
    seasons = tables.Column(orderable=False)
    capacity_mw = MegawattColumn("Best season")
    status = StatusColumn()

    class Meta:
        empty_text = "No registration matches."

    def render_programme(self, value: str) -> str:
        return programmes.named(value).name

    def render_seasons(self, value: list[str]) -> str:
        every = len(value) == len(Season)
        return "All four" if every else ", ".join(Season(season).label for season in value)


class AssetTable(tables.Table):
    name = tables.Column("Customer or site")
    account_number = tables.Column()
    meter_number = tables.Column("Meter number", accessor="meter__number")
    address = tables.Column()
    change = tables.TemplateColumn(
        template_name="registrations/asset_actions.html",
        verbose_name="Actions",
        orderable=False,
        exclude_from_export=True,
    )

    class Meta:
        empty_text = "No assets. Each metered site of the resource is one."


class MegawattTextColumn(MegawattColumn):
    def render(self, value: float | Decimal | str) -> str:
        return super().render(Decimal(value))


def asset_column(name: str, field: forms.Field) -> tables.Column:
    """For one of a programme's own columns. Details are text, which wouldn't sort as numbers."""
    kind = NumberColumn if isinstance(field, forms.IntegerField) else tables.Column
    if name.endswith("_mw"):
        kind = MegawattTextColumn
    if name in Asset.STATED:
        return kind(field.label)
    return kind(field.label, accessor=f"details__{name}", orderable=False)


class ChangeTable(tables.Table):
    kind = tables.Column("Change")
    name = tables.Column("Customer or site", accessor="asset__name")
    account_number = tables.Column("Account number", accessor="asset__account_number")
    meter_number = tables.Column("Meter number", accessor="asset__meter__number")
    differences = tables.Column("What differs", orderable=False)

    class Meta:
        empty_text = "The assets are the same."

    def render_kind(self, value: str) -> str:
        return value.capitalize()

    def render_differences(self, record: AssetChange) -> str:
        return ". ".join(record.differences)


class ShareColumn(NumberColumn):
    def render(self, value: float) -> str:
        return percent(value)

    def value(self, value: float) -> float:
        return round(value, 4)


class CoverageTable(tables.Table):
    name = tables.Column("Customer or site")
    meter_number = tables.Column(linkify=("meter", [tables.A("meter_id")]))

    class Meta:
        orderable = False
        empty_text = "Add the assets first: their meter numbers say whose readings are needed."


class QueueTable(tables.Table):
    chosen = TickColumn(
        form="bulk", value=lambda review: f"{review.pk}:{review.revision.registration.version}"
    )
    name = tables.Column(
        "Resource", accessor="revision__name", linkify=lambda record: programmes.review_url(record)
    )
    participant = tables.Column(
        "Participant", accessor="revision__registration__organisation__name"
    )
    planning_year = tables.Column("Year", accessor="revision__registration__planning_year")
    role = tables.Column("As")
    capacity_mw = MegawattColumn("Best season", accessor="revision__assessment__capacity_mw")
    age_days = NumberColumn("Age (days)", order_by=("-started_at", "-id"))
    due_on = DayColumn("Due", order_by=("due_on", "id"))
    days_left = NumberColumn("Days left", order_by=("due_on", "id"))
    verifiers_waiting = NumberColumn("Utilities yet to verify")
    assignee = tables.Column("Assigned to", order_by="assignee__name")
    state = StatusColumn("Status", order_by="outcome")

    class Meta:
        order_by = "due_on"
        empty_text = "Nothing is waiting for you here."

    def render_role(self, record: Review) -> str:
        return capfirst(record.short_role)

    def render_days_left(self, record: Review) -> int | str:
        return record.days_left if record.waiting else ""


class ExtensionTable(tables.Table):
    registration = tables.Column(order_by="registration__name")
    organisation = tables.Column("Participant", accessor="registration__organisation__name")
    until = DayColumn()
    reason = tables.Column(orderable=False)
    granted_by = tables.Column(order_by="granted_by__name")
    granted_at = MomentColumn()

    class Meta:
        empty_text = "No extension has been granted."


class RowErrorTable(tables.Table):
    row = NumberColumn()
    column = tables.Column()
    message = tables.Column("What is wrong")


class MilestoneTable(tables.Table):
    date = DayColumn()
    title = tables.Column("What")
    parties = tables.Column("Who")
    reference = tables.Column()

    class Meta:
        orderable = False

    def render_title(self, record: Entry) -> str:
        posted = "The operator posted this date." if record.posted else ""
        return ". ".join(filter(None, [record.title, record.note.rstrip("."), posted]))

    def render_parties(self, value: tuple[str, ...]) -> str:
        words = (key.upper() if key in _ACRONYMS else key.replace("_", " ") for key in value)
        return ", ".join(capfirst(word) for word in words)
