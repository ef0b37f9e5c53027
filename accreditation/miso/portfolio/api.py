from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers, views
from rest_framework.request import Request
from rest_framework.response import Response

from accreditation.miso.portfolio import totals
from accreditation.miso.years import YearField
from core.rest import valid
from core.users import signed_in


class PortfolioQuery(serializers.Serializer[Any]):
    planning_year = YearField()
    by = serializers.ChoiceField(list(totals.GROUPINGS), default="status")
    accredited_only = serializers.BooleanField(default=False)


class PortfolioRowSerializer(serializers.Serializer[Any]):
    group = serializers.CharField()
    registrations = serializers.IntegerField()
    mw = serializers.DictField(child=serializers.FloatField(), help_text="By season.")


class PortfolioSerializer(serializers.Serializer[Any]):
    rows = PortfolioRowSerializer(many=True)
    stages = serializers.DictField(
        child=serializers.DictField(child=serializers.FloatField()),
        help_text="MW by season, from accredited to cleared.",
    )


class Portfolio(views.APIView):
    """Your capacity, or for the operator everyone's, added up."""

    @extend_schema(parameters=[PortfolioQuery], responses=PortfolioSerializer)
    def get(self, request: Request) -> Response:
        user, asked = signed_in(request), valid(PortfolioQuery, request.query_params)
        year = asked["planning_year"]
        rows = totals.grouped(
            totals.revisions(user, year, accredited_only=asked["accredited_only"]), by=asked["by"]
        )
        return Response(
            PortfolioSerializer({"rows": rows, "stages": totals.stages(user, year)}).data
        )
