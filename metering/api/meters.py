import django_filters
from django.db.models import QuerySet
from django.http import FileResponse
from drf_spectacular.types import OpenApiTypes
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from core.users import signed_in
from metering import coverage, downloads, filters, queries
from metering.api import meter_serializers as shapes
from metering.api.base import ParentViewSet, listing
from metering.blocks import readings
from metering.blocks.readings import Readings
from metering.models import Meter


class MeterFilter(filters.MeterFilter):
    organisation = django_filters.NumberFilter("organisation_id")
    number = django_filters.CharFilter()


class MeterViewSet(ParentViewSet[Meter]):
    """Your organisations' meters, and those shared with you for review."""

    queryset = Meter.objects.none()
    serializer_class = shapes.MeterSerializer
    filterset_class = MeterFilter

    def get_queryset(self) -> QuerySet[Meter]:
        user = signed_in(self.request)
        if self.detail:
            return queries.with_summaries(queries.meters_visible_to(user))
        return MeterFilter.meters_for(user, self.request.query_params)

    @listing(shapes.MeterReadingSerializer, query=shapes.ReadingsQuery)
    def readings(self, request: Request, pk: str) -> Response:
        """Its current readings that touch the period, in order."""
        return self.page_of(self._readings())

    @listing(shapes.MeterPeriodSerializer, query=shapes.ReadingsQuery)
    def gaps(self, request: Request, pk: str) -> Response:
        """The times with no reading, between the period's first reading and its last."""
        return self.page_of(self._readings().gaps())

    @listing(shapes.MeterPeriodSerializer, query=shapes.ReadingsQuery)
    def estimated(self, request: Request, pk: str) -> Response:
        """Each unbroken run of readings that a file marked as estimated."""
        return self.page_of(self._readings().estimated())

    @listing(shapes.SuspectReadingSerializer)
    def suspects(self, request: Request, pk: str) -> Response:
        """Values that its files held and that were left out."""
        return self.page_of(queries.suspects_of(self.parent()))

    @listing(shapes.MeterCoverageSerializer)
    def coverage(self, request: Request, pk: str) -> Response:
        """The share of each season's hours that have all their readings."""
        return self.page_of(coverage.by_season(self.parent()))

    @listing(shapes.MeterVersionSerializer)
    def versions(self, request: Request, pk: str) -> Response:
        """Each change to its readings, newest first."""
        return self.page_of(queries.versions_of(self.parent()))

    @extend_schema(
        parameters=[shapes.DownloadQuery],
        responses={(200, "application/octet-stream"): OpenApiTypes.BINARY},
    )
    @action(detail=True)
    def download(self, request: Request, pk: str) -> FileResponse:
        """Its readings in both directions, as a file that can be uploaded again."""
        meter = self.parent()
        return downloads.of_readings(meter, **valid(shapes.DownloadQuery, request.query_params))

    def _readings(self) -> Readings:
        return readings.of(self.parent(), **valid(shapes.ReadingsQuery, self.request.query_params))
