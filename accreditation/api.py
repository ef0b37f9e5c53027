from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, routers, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from accreditation import operations, queries
from accreditation.calculators import api as calculators
from accreditation.models import Rework
from core import calculations
from core.rest import valid
from core.users import signed_in
from metering import blocks
from registrations.api.base import Within, done
from registrations.models import SEASON_CHOICES, Assessment
from registrations.queries import visible_to


class ReplaySerializer(serializers.Serializer[Any]):
    differences = serializers.ListField(
        child=serializers.CharField(), help_text="Empty when it gives the stored result."
    )


class Replay(Within):
    """Run a figure's calculation again, on the readings that it used."""

    @extend_schema(request=None, responses=ReplaySerializer)
    def post(self, request: Request, pk: int, **kwargs: Any) -> Response:
        figure = get_object_or_404(self.standing.figures(), pk=pk)
        return Response({"differences": calculations.replay(figure.calculation, load=blocks.loads)})


class MovementSerializer(serializers.Serializer[Any]):
    season = serializers.ChoiceField(SEASON_CHOICES)
    before_mw = serializers.FloatField(allow_null=True)
    after_mw = serializers.FloatField(allow_null=True)
    change_mw = serializers.FloatField()


class StaleSerializer(serializers.Serializer[Any]):
    registration = serializers.IntegerField(source="registration.pk")
    name = serializers.CharField(source="registration.name")
    comparison = serializers.IntegerField(
        source="comparison.pk", help_text="Send this back to apply it."
    )
    cause = serializers.CharField(source="comparison.cause")
    movements = MovementSerializer(many=True)


class ComparisonField(serializers.PrimaryKeyRelatedField[Assessment]):
    def get_queryset(self) -> QuerySet[Assessment]:
        user = signed_in(self.context["request"])
        overseen = visible_to(user).filter(planning_year__in=queries.years_run_by(user))
        return Assessment.objects.filter(revision__in=overseen.values("in_force"))


class ApplySerializer(serializers.Serializer[Any]):
    comparisons = ComparisonField(queryset=Assessment.objects.none(), many=True, allow_empty=False)
    reason = serializers.CharField(max_length=2000)


class StaleFigures(generics.ListAPIView[Any]):
    """For the operator: figures in force that would differ today, and by how much."""

    serializer_class = StaleSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        return queries.stale_for(signed_in(self.request)) if self.request.user.pk else []

    @extend_schema(request=ApplySerializer, responses={204: None})
    def post(self, request: Request) -> Response:
        """Put the new figures in force."""
        operations.apply_figures(
            by=signed_in(request), **valid(ApplySerializer, request.data, request=request)
        )
        return done()


class ReworkSerializer(serializers.ModelSerializer[Rework]):
    counts = serializers.DictField(
        child=serializers.IntegerField(),
        read_only=True,
        help_text="Revisions: total, ended and failed.",
    )

    class Meta:
        model = Rework
        fields = ["id", "planning_year", "started_at", "finished", "percent_done", "counts"]
        read_only_fields = ["started_at"]


class ReworkViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Rework]):
    """For the operator: a whole planning year worked out again, spread over the workers."""

    queryset = Rework.objects.none()
    serializer_class = ReworkSerializer

    def get_queryset(self) -> QuerySet[Rework]:
        return queries.reworks_visible_to(signed_in(self.request))

    def perform_create(self, serializer: serializers.BaseSerializer[Rework]) -> None:
        serializer.instance = operations.start_rework(
            by=signed_in(self.request), **serializer.validated_data
        )


router = routers.SimpleRouter()
router.register("reworks", ReworkViewSet)

urlpatterns = [
    *router.urls,
    path("calculators/", calculators.Calculators.as_view(), name="calculators"),
    path("calculators/<str:name>/", calculators.Calculator.as_view(), name="calculator"),
    path("stale-figures/", StaleFigures.as_view(), name="stale-figures"),
    path(
        "registrations/<int:registration_id>/figures/<int:pk>/replay/",
        Replay.as_view(),
        name="figure-replay",
    ),
]
