from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from accreditation.miso import queries
from accreditation.miso.auction import operations
from accreditation.miso.models import ClearedCapacity, Price
from accreditation.miso.years import YearField
from accreditation.queries import require_operator
from core.rest import DollarField, valid
from core.users import signed_in
from markets.miso.models import MARKET
from registrations.filters import year_filter


class PriceSerializer(serializers.ModelSerializer[Price]):
    per_mw_day = DollarField()

    class Meta:
        model = Price
        fields = ["planning_year", "zone", "season", "per_mw_day", "origin"]


class Prices(generics.ListAPIView[Price]):
    """Auction clearing prices, in dollars for a megawatt for a day."""

    queryset = Price.objects.all()
    serializer_class = PriceSerializer
    filterset_fields = ["planning_year", "zone", "season"]


class ClearedSerializer(serializers.ModelSerializer[ClearedCapacity]):
    resource_name = serializers.CharField(source="registration.resource.unique_name")

    class Meta:
        model = ClearedCapacity
        fields = ["registration", "resource_name", "season", "cleared_mw"]


class ClearedFilter(django_filters.FilterSet):
    planning_year = year_filter("registration__planning_year")

    class Meta:
        model = ClearedCapacity
        fields = ["season"]


class Cleared(generics.ListAPIView[ClearedCapacity]):
    """What cleared of your resources."""

    queryset = ClearedCapacity.objects.none()
    serializer_class = ClearedSerializer
    filterset_class = ClearedFilter

    def get_queryset(self) -> QuerySet[ClearedCapacity]:
        return queries.results_visible_to(signed_in(self.request))


class ResultFilesSerializer(serializers.Serializer[Any]):
    planning_year = YearField()
    prices = serializers.FileField(required=False, help_text="Zone, season, price.")
    cleared = serializers.FileField(required=False, help_text="Resource, season, cleared MW.")


class ImportedRowsSerializer(serializers.Serializer[Any]):
    rows = serializers.IntegerField()


class Import(views.APIView):
    """The operator imports the auction's results, as CSV or XLSX."""

    @extend_schema(request=ResultFilesSerializer, responses={201: ImportedRowsSerializer})
    def post(self, request: Request) -> Response:
        require_operator(signed_in(request), MARKET)
        given = valid(ResultFilesSerializer, request.data)
        rows = operations.import_results(given.pop("planning_year"), by=signed_in(request), **given)
        return Response({"rows": rows}, status.HTTP_201_CREATED)
