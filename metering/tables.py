from datetime import datetime
from typing import Any

import django_tables2 as tables
from django.template.defaultfilters import filesizeformat
from django.urls import reverse
from django.utils.html import format_html

from core.tables import MomentColumn, NumberColumn, StatusColumn
from core.templatetags import figures
from metering.models import FileMeter, Meter, Upload
from metering.window import Window
from rulebook.periods import Period


class CountColumn(NumberColumn):
    def render(self, value: int) -> str:
        return f"{value:,}"

    def value(self, value: int) -> int:
        return value


class EnergyColumn(NumberColumn):
    def render(self, value: float) -> str:
        return f"{value:,.2f}"

    def value(self, value: float) -> float:
        return round(value, 3)


class KilowattColumn(NumberColumn):
    def render(self, value: float) -> str:
        return f"{self.value(value):,.2f}"

    def value(self, value: float) -> float:
        return round(value * 1000, 3)


class MeterTable(tables.Table):
    number = tables.Column("Meter", linkify=True)
    site = tables.Column()
    organisation = tables.Column(order_by="organisation__name")
    first_start = MomentColumn("From")
    last_end = MomentColumn("To")
    readings = CountColumn()
    total_kwh = EnergyColumn("Energy (kWh)")
    peak_mw = KilowattColumn("Peak (kW)")


class UploadTable(tables.Table):
    name = tables.Column("File", linkify=True)
    status = tables.Column(order_by="state")
    organisation = tables.Column(order_by="organisation__name")
    uploaded_by = tables.Column(order_by="uploaded_by__name")
    uploaded_at = MomentColumn("Uploaded")
    size_bytes = NumberColumn("Size")

    def render_status(self, record: Upload) -> str:
        return figures.status(record.status.label, record.tone)

    def value_status(self, record: Upload) -> str:
        return record.status.label

    def render_size_bytes(self, value: int) -> str:
        return filesizeformat(value)

    def value_size_bytes(self, value: int) -> int:
        return value


def _meter_address(record: FileMeter) -> str | None:
    return reverse("meter", args=[record.meter_id]) if record.meter_id else None


class FileMeterTable(tables.Table):
    name = tables.Column("In the file")
    number = tables.Column("Your meter", linkify=_meter_address)
    site = tables.Column(accessor="meter__site")
    match = StatusColumn()
    interval_minutes = NumberColumn("Interval (min)")
    readings = CountColumn()
    missing = CountColumn()
    total_kwh = EnergyColumn("Energy (kWh)")
    peak_mw = KilowattColumn("Peak (kW)")
    added = CountColumn("New")
    changed = CountColumn()
    removed = CountColumn()


class VersionTable(tables.Table):
    number = tables.Column("Version")
    created_at = MomentColumn("Stored")
    upload = tables.Column("File", linkify=True, order_by="upload__name")
    start = MomentColumn("From")
    end = MomentColumn("To")
    added = CountColumn("New")
    changed = CountColumn()
    removed = CountColumn()
    before_kwh = EnergyColumn("Before (kWh)")
    after_kwh = EnergyColumn("After (kWh)")

    class Meta:
        empty_text = "Each upload that changes this meter's readings makes a version."


class SuspectTable(tables.Table):
    start = MomentColumn("Interval start")
    direction = tables.Column()
    value = NumberColumn("In the file", orderable=False)
    reason = tables.Column("Why it was left out")
    upload = tables.Column("File", linkify=True, order_by="upload__name")

    class Meta:
        empty_text = "No value has been left out of this meter's files."


class PeriodTable(tables.Table):
    """Stretches of a meter's time, each leading to its days on the chart."""

    start = MomentColumn("From")
    end = MomentColumn("To")
    hours = NumberColumn()

    def __init__(self, *args: Any, meter: Meter, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.chart_address = meter.get_absolute_url()

    def render_start(self, value: datetime, record: Period) -> str:
        query = Window.around(record).query
        return format_html(
            '<a href="{}?{}">{}</a>', self.chart_address, query, figures.moment(value)
        )

    def render_hours(self, value: float) -> str:
        return f"{value:,.2f}"

    def value_hours(self, value: float) -> float:
        return round(value, 4)
