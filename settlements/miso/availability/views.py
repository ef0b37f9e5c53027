from collections.abc import Iterable, Mapping
from datetime import date
from functools import cached_property
from typing import Any, NamedTuple

import django_tables2 as tables
from django import forms
from django.contrib import messages
from django.http import FileResponse, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html
from django.views import View
from django.views.generic import TemplateView

from core import clock, exports
from core.errors import Refused
from core.forms import DateInput
from core.pages import OperationView, PlainTableView
from core.tables import MegawattColumn
from core.users import signed_in
from metering.rows import DayField
from participants.queries import Ability, can, require
from registrations.models import SEASON_CHOICES, Registration
from rulebook import wording
from rulebook.miso.calendar import MARKET_ZONE
from rulebook.periods import PlanningYear, Season
from settlements.miso import queries
from settlements.miso.availability import doubts, operations, standing
from settlements.miso.availability.doubts import Doubts


def season_at_hand(registration: Registration) -> Season:
    """This season, or for a year that is yet to start, its first."""
    today = clock.today(MARKET_ZONE)
    return Season.containing(today) if today in registration.planning_year.period else Season.SUMMER


class AvailabilityTable(tables.Table):
    resource = tables.Column(
        linkify=lambda record: reverse("availability", args=[record.pk]), accessor="name"
    )
    organisation = tables.Column("Participant", orderable=False)
    season = tables.Column(empty_values=(), orderable=False)
    committed_mw = MegawattColumn("Committed", empty_values=(), orderable=False)
    flags = tables.Column("To look at", empty_values=(), orderable=False)

    class Meta:
        empty_text = "No resource has cleared or is in a plan for this year or the next."

    def __init__(self, *args: Any, doubts: Mapping[Registration, Doubts], **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.doubts = doubts

    def render_season(self, record: Registration) -> str:
        return record.planning_year.period.name_of(season_at_hand(record))

    def value_committed_mw(self, record: Registration) -> float:
        return self.doubts[record].committed_mw

    def render_committed_mw(self, record: Registration) -> str:
        return wording.mw(self.value_committed_mw(record))

    def value_flags(self, record: Registration) -> str:
        return " ".join(self.doubts[record].flags) or "Nothing"

    def render_flags(self, record: Registration) -> str:
        """Weeks of readings are too much to go through for every row before the list is shown."""
        if (found := self.doubts[record]).is_over:
            return "Nothing"
        return format_html(
            '<span hx-get="{}" hx-trigger="load">{} <a href="{}">Compare with readings</a></span>',
            reverse("availability-doubts", args=[record.pk]),
            " ".join(found.of_the_default),
            reverse("availability", args=[record.pk]),
        )


class Availabilities(PlainTableView):
    template_name = "settlements/events_list.html"
    title = "Availability"
    table_class = AvailabilityTable
    table_pagination = {"per_page": 20}

    def get_table_data(self) -> Any:
        since = PlanningYear.containing(clock.today(MARKET_ZONE)).start_year
        return queries.committed_visible_to(signed_in(self.request)).filter(
            planning_year__start_year__gte=since
        )

    def get_table_kwargs(self) -> dict[str, Any]:
        self.doubts: dict[Registration, Doubts] = {}
        return {"doubts": self.doubts}

    def preload(self, records: Iterable[Registration]) -> None:
        self.doubts |= doubts.of({each: season_at_hand(each) for each in records})


class OneResource(View):
    @cached_property
    def registration(self) -> Registration:
        return get_object_or_404(
            queries.committed_visible_to(signed_in(self.request)), pk=self.kwargs["registration_id"]
        )


class DoubtsCell(OneResource, TemplateView):
    template_name = "settlements/miso/doubts.html"

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        found = doubts.in_season(self.registration, season_at_hand(self.registration))
        return self.render_to_response({"flags": found.flags})


class WhichForm(forms.Form):
    day = DayField(label="One day", required=False, widget=DateInput)
    season = forms.ChoiceField(choices=SEASON_CHOICES, required=False)


class Row(NamedTuple):
    hour_ending: int
    available: forms.BoundField
    scheduled: forms.BoundField
    supported_mw: float | None
    too_high: bool
    testing: bool


class Grid(OneResource, OperationView):
    template_name = "settlements/miso/availability.html"
    title = "Availability"
    form_class = forms.Form
    seasons = list(Season)

    @cached_property
    def which(self) -> WhichForm:
        form = WhichForm(self.request.GET)
        form.is_valid()
        day, year = form.cleaned_data.get("day"), self.registration.planning_year
        if day and day not in year.period:
            form.add_error("day", f"That isn't in {year}.")
        return form

    @property
    def day(self) -> date | None:
        day: date | None = self.which.cleaned_data.get("day")
        return day

    @property
    def season(self) -> Season:
        return (
            Season.containing(self.day)
            if self.day
            else Season(self.which.cleaned_data.get("season") or season_at_hand(self.registration))
        )

    @cached_property
    def hours(self) -> standing.Hours:
        return standing.stated(self.registration, self.season, self.day)

    @cached_property
    def doubts(self) -> Doubts:
        return doubts.in_season(self.registration, self.season)

    def may_state(self) -> bool:
        return can(signed_in(self.request), Ability.SUBMIT, self.registration.organisation)

    def stated_days(self) -> list[date]:
        ahead = self.registration.miso_availability.filter(day__gte=clock.today(MARKET_ZONE))
        return [day for day in ahead.values_list("day", flat=True) if day]

    def get_form(self, form_class: Any = None) -> Any:
        form, locked = super().get_form(), not self.may_state()
        for name, label in [("available_mw", "Available"), ("self_scheduled_mw", "Self-scheduled")]:
            for hour, mw in enumerate(getattr(self.hours, name), start=1):
                text = f"{label} in hour ending {hour}"
                form.fields[f"{name}_{hour}"] = forms.FloatField(
                    label=text,
                    min_value=0,
                    initial=f"{mw:f}".rstrip("0").rstrip("."),
                    disabled=locked,
                    widget=forms.NumberInput({"aria-label": text}),
                )
        return form

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context = super().get_context_data(**kwargs)
        form, over = context["form"], self.doubts.unsupported_hours(self.hours.available_mw)
        actual = standing.on(self.registration, self.day) if self.day else self.hours
        rows = [
            Row(
                hour,
                form[f"available_mw_{hour}"],
                form[f"self_scheduled_mw_{hour}"],
                most,
                hour in over,
                testing=mw != stated,
            )
            for hour, most, mw, stated in zip(
                range(1, 25),
                self.doubts.supported_mw,
                actual.self_scheduled_mw,
                self.hours.self_scheduled_mw,
                strict=True,
            )
        ]
        return context | {"halves": [rows[:12], rows[12:]]}

    def perform(self, form: forms.Form) -> str:
        if self.which.errors:  # or a day that was mistyped would be saved as the default
            raise Refused("Choose a day or a season first.")
        available, scheduled = (
            [form.cleaned_data[f"{name}_{hour}"] for hour in range(1, 25)]
            for name in ("available_mw", "self_scheduled_mw")
        )
        operations.state(
            self.registration,
            by=signed_in(self.request),
            day=self.day,
            season=None if self.day else self.season,
            available_mw=available,
            self_scheduled_mw=scheduled,
        )
        messages.success(self.request, "Saved.")
        return self.request.get_full_path()


class SheetForm(forms.Form):
    file = forms.FileField(
        label="Spreadsheet", help_text="CSV or XLSX, with a row for each hour that you state."
    )


class Upload(OneResource, OperationView):
    template_name = "settlements/miso/availability_upload.html"
    title = "Upload availability"
    button = "Upload"
    form_class = SheetForm

    def get_form_kwargs(self) -> dict[str, Any]:
        require(signed_in(self.request), Ability.SUBMIT, self.registration.organisation)
        return super().get_form_kwargs()

    def perform(self, form: SheetForm) -> str:
        days = operations.state_from_sheet(
            self.registration, by=signed_in(self.request), **form.cleaned_data
        )
        messages.success(self.request, f"Saved {wording.count(days, 'day')}.")
        return reverse("availability", args=[self.registration.pk])


class Download(OneResource):
    def get(self, request: HttpRequest, **kwargs: Any) -> FileResponse:
        first = max(clock.today(MARKET_ZONE), self.registration.planning_year.period.first_day)
        return exports.download(
            operations.sheet(self.registration, first=first),
            name="availability",
            file_format="xlsx",
        )
