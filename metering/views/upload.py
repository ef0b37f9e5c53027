"""An upload's page: its progress, then its questions, its preview or its result."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, HttpRequest
from django.shortcuts import get_object_or_404
from django.views.generic import View

from core import history
from core.charts import LoadChart
from core.pages import TableView
from core.users import signed_in
from metering import downloads, filters, forms, phrases, queries, tables
from metering.intake import outline
from metering.models import FileMeter, Upload
from participants.queries import Ability, can

# So few need no filter.
FEW_METERS = 10


class UploadPage(View):
    """A page about an upload of one of the user's organisations. Any other is a 404."""

    @cached_property
    def upload(self) -> Upload:
        visible = queries.uploads_visible_to(signed_in(self.request))
        return get_object_or_404(visible, pk=self.kwargs["pk"])

    @cached_property
    def may_change(self) -> bool:
        return can(signed_in(self.request), Ability.SUBMIT, self.upload.organisation)


class Overview(UploadPage, TableView):
    table_class = tables.FileMeterTable
    filterset_class = filters.FileMeterFilter
    title = "Meters in the file"

    def get_template_names(self) -> list[str]:
        working = self.upload.status in Upload.WORKING
        return [f"metering/upload/{'working' if working else self.upload.status}.html"]

    def get_queryset(self) -> QuerySet[FileMeter]:
        return self.upload.file_meters.select_related("meter")

    @cached_property
    def totals(self) -> dict[str, Any]:
        return queries.totals_of(self.upload)

    @cached_property
    def matches(self) -> dict[str, int]:
        return queries.match_counts(self.upload)

    @cached_property
    def correction(self) -> Upload | None:
        return queries.correction_of(self.upload)

    def chart(self) -> LoadChart | None:
        load = outline.chart_of(self.upload)
        meters = self.totals["meters"]
        title = (
            f"Load of the file's {meters:,} meters, summed" if meters > 1 else "Load in the file"
        )
        return LoadChart(title, load) if load else None

    def changes(self) -> str:
        return phrases.of_changes(self.totals)

    def answers_form(self) -> forms.AnswersForm:
        return forms.AnswersForm(upload=self.upload)

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"exclude": [name for name in ("changed", "removed") if not self.totals[name]]}

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        context: dict[str, Any] = super().get_context_data(**kwargs)
        if sum(self.matches.values()) <= FEW_METERS:
            del context["filter"]
        return context | {"upload": self.upload, "entries": history.of(self.upload)}


class Original(UploadPage):
    def get(self, request: HttpRequest, pk: int) -> FileResponse:
        return downloads.of_original(self.upload)
