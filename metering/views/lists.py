"""The list of meters, and what it shares with the list of uploads."""

from typing import Any

from django.db.models import QuerySet

from core.pages import TableView
from core.users import signed_in
from metering import filters, queries, tables
from metering.models import Meter, Upload
from participants.models import Organisation
from participants.queries import Ability, organisations_of


class MeterDataList(TableView):
    def may_upload(self) -> bool:
        return organisations_of(signed_in(self.request), Ability.SUBMIT).exists()

    def waiting(self) -> int:
        uploads = queries.uploads_visible_to(signed_in(self.request))
        return uploads.filter(state__in=Upload.WAITING).count()

    def is_empty(self) -> bool:
        return not self.get_queryset().exists()

    def get_table_kwargs(self) -> dict[str, Any]:
        """Whose they are needs saying only if some aren't those of the user's one organisation."""
        first = organisations_of(signed_in(self.request)).first()
        return {"exclude": () if self.has_any_besides(first) else ["organisation"]}

    def has_any_besides(self, organisation: Organisation | None) -> bool:
        return self.get_queryset().exclude(organisation=organisation).exists()


class Meters(MeterDataList):
    template_name = "metering/meters.html"
    table_class = tables.MeterTable
    filterset_class = filters.MeterFilter
    title = "Meters"

    def get_queryset(self) -> QuerySet[Meter]:
        return filters.MeterFilter.meters_for(signed_in(self.request), self.request.GET)

    def is_empty(self) -> bool:
        return not queries.sees_meters_besides(signed_in(self.request), None)

    def has_any_besides(self, organisation: Organisation | None) -> bool:
        if not Meter.objects.filter(organisation=organisation).exists():
            return True  # or the list is empty
        return queries.sees_meters_besides(signed_in(self.request), organisation)
