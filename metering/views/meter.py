"""A meter's pages: its load, what is missing or doubtful in it, and its versions."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.views.generic import TemplateView, View

from core import exports
from core.charts import Link, LoadChart
from core.errors import Refused
from core.pages import TableView
from core.users import signed_in
from metering import blocks, coverage, downloads, forms, queries, tables
from metering.blocks import readings
from metering.heatmap import HeatMap
from metering.models import Meter
from metering.reading import Direction
from metering.window import Window
from participants.queries import Ability, can
from rulebook.periods import Period


class MeterPage(View):
    """A page about a meter that the user owns or that is shared with them. Any other is a 404."""

    tabs = {
        "Load": "meter",
        "Gaps": "meter-gaps",
        "Estimated": "meter-estimated",
        "Suspect values": "meter-suspects",
        "Versions": "meter-versions",
    }

    @cached_property
    def meter(self) -> Meter:
        visible = queries.meters_visible_to(signed_in(self.request))
        return get_object_or_404(queries.with_summaries(visible), pk=self.kwargs["pk"])

    @cached_property
    def span(self) -> Period | None:
        return queries.span_of(self.meter)

    def is_own(self) -> bool:
        return can(signed_in(self.request), Ability.VIEW, self.meter.organisation)

    def may_upload(self) -> bool:
        return can(signed_in(self.request), Ability.SUBMIT, self.meter.organisation)


class Load(MeterPage, TemplateView):
    template_name = "metering/meter_load.html"
    title = "Load"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        shown = self._shown(Window.around(self.span)) if self.span else {}
        return super().get_context_data(**shown, **kwargs)

    def _shown(self, bounds: Window) -> dict[str, Any]:
        asked, directions = forms.WindowForm(self.request.GET), queries.directions_of(self.meter)
        window, direction = asked.window(bounds=bounds), asked.chosen_direction() or min(directions)
        load = blocks.load_of(self.meter, window.period, direction=direction)
        initial = {"first": window.first, "last": window.last, "direction": direction}
        links = [
            Link(
                part.period.start, part.period.end, f"Zoom in on {part}", _address(part, direction)
            )
            for part in window.parts()
        ]
        title = "Load" if direction is Direction.DELIVERED else "Power sent to the grid"
        return {
            "form": forms.WindowForm(initial=initial) if asked.is_valid() else asked,
            "both_directions": len(directions) > 1,
            "window": window,
            "moves": {
                words: to and _address(to, direction) for words, to in window.moves(bounds).items()
            },
            "chart": LoadChart(f"{title}, {window}", load, links=links),
            "heat_map": HeatMap(load=load, window=window),
            "seasons": [
                (each, Window.around(each.period)) for each in coverage.by_season(self.meter)
            ],
        }


def _address(window: Window, direction: Direction) -> str:
    return f"?{window.query}&direction={direction}"


class Download(MeterPage):
    """All of the meter's readings, or those of the days asked for."""

    def get(self, request: HttpRequest, pk: int, file_format: str) -> HttpResponseBase:
        if file_format not in exports.FORMATS or self.span is None:
            raise Http404
        asked = forms.WindowForm(request.GET)
        period = asked.window(bounds=Window.around(self.span)).period if request.GET else self.span
        try:
            return downloads.of_readings(self.meter, period, file_format=file_format)
        except Refused as refusal:
            messages.error(request, refusal.message)
            return redirect(self.meter)


class MeterList(MeterPage, TableView):
    """A list that sorts, pages and downloads, and has nothing to filter by."""

    template_name = "metering/meter_table.html"
    intro = ""

    def rows(self) -> Iterable[object]:
        raise NotImplementedError

    def get(self, request: HttpRequest, pk: int) -> HttpResponseBase:
        self.object_list = self.rows()
        response: HttpResponseBase = self.render_to_response(self.get_context_data())
        return response

    def get_table_kwargs(self) -> dict[str, Any]:
        # A file's name is for its owner alone: it often holds an account number.
        return {"exclude": () if self.is_own() else ["upload"]}


class Gaps(MeterList):
    table_class = tables.PeriodTable
    title = "Gaps"
    intro = "Times between the first reading of delivered energy and the last that have none."
    empty_text = "There are no gaps."

    def rows(self) -> list[Period]:
        return readings.of(self.meter, self.span).gaps() if self.span else []

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"meter": self.meter, "empty_text": self.empty_text}


class Estimates(Gaps):
    title = "Estimated"
    intro = "Readings that the file marked as estimated. They are kept, and count like the others."
    empty_text = "No reading is marked as estimated."

    def rows(self) -> list[Period]:
        return readings.of(self.meter, self.span).estimated() if self.span else []


class Suspects(MeterList):
    table_class = tables.SuspectTable
    title = "Suspect values"
    intro = "Values that a file held and that were left out, such as a placeholder for no data."

    def rows(self) -> Iterable[object]:
        return queries.suspects_of(self.meter)


class Versions(MeterList):
    table_class = tables.VersionTable
    title = "Versions"
    intro = (
        "Earlier versions are kept, so a figure that was worked out from one can always be "
        "replayed. The energy is that of the time which each upload touched."
    )

    def rows(self) -> Iterable[object]:
        return queries.versions_of(self.meter)
