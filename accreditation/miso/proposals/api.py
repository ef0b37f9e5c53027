from collections.abc import Callable
from datetime import date
from typing import Any

from django.core.validators import MaxValueValidator, MinValueValidator
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accreditation.api import MovementSerializer
from accreditation.miso import queries
from accreditation.miso.models import Proposal
from accreditation.miso.proposals import operations
from accreditation.miso.years import YearField
from accreditation.queries import require_operator
from core.rest import JobSerializer, valid
from core.users import signed_in
from markets.miso.models import MARKET


class ProposedMovementSerializer(MovementSerializer):
    registration = serializers.IntegerField()
    name = serializers.CharField()


class ProposalSerializer(serializers.ModelSerializer[Proposal]):
    job = JobSerializer()
    movements = ProposedMovementSerializer(many=True)

    class Meta:
        model = Proposal
        fields = [
            "id",
            "summary",
            "reason",
            "peak",
            "planning_year",
            "parameters",
            "job",
            "compared",
            "movements",
            "applied_at",
        ]


class ReasonedSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=200)


class ProposedPeakSerializer(ReasonedSerializer):
    day = serializers.DateField(
        validators=[MinValueValidator(date(1991, 1, 1)), MaxValueValidator(date(2198, 1, 1))]
    )
    hour_ending = serializers.IntegerField(min_value=1, max_value=24)


class ProposedParameterSerializer(ReasonedSerializer):
    planning_year = YearField()
    name = serializers.CharField()
    value = serializers.CharField(
        max_length=100, help_text="As typed, such as 12000, 90%, Yes or 14, 15, 16."
    )


class ProposedHoursSerializer(ReasonedSerializer):
    planning_year = YearField()
    file = serializers.FileField(help_text="Past Resource Adequacy Hours: date, hour ending.")


class ProposalViewSet(viewsets.ReadOnlyModelViewSet[Proposal]):
    """For the operator: propose a change, read which figures it would move, then apply it."""

    queryset = Proposal.objects.none()
    serializer_class = ProposalSerializer

    def get_queryset(self) -> QuerySet[Proposal]:
        return queries.proposals_visible_to(signed_in(self.request))

    @extend_schema(request=ProposedPeakSerializer, responses={201: ProposalSerializer})
    @action(detail=False, methods=["post"])
    def peak(self, request: Request) -> Response:
        return self._propose(operations.propose_peak, ProposedPeakSerializer)

    @extend_schema(request=ProposedParameterSerializer, responses={201: ProposalSerializer})
    @action(detail=False, methods=["post"])
    def parameter(self, request: Request) -> Response:
        return self._propose(operations.propose_parameter, ProposedParameterSerializer)

    @extend_schema(request=ProposedHoursSerializer, responses={201: ProposalSerializer})
    @action(detail=False, methods=["post"], url_path="adequacy-hours")
    def adequacy_hours(self, request: Request) -> Response:
        return self._propose(operations.propose_adequacy_hours, ProposedHoursSerializer)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def apply(self, request: Request, pk: str) -> Response:
        proposal = self.get_object()
        operations.apply(proposal, by=signed_in(request))
        return Response(self.get_serializer(proposal).data)

    def _propose(
        self, operation: Callable[..., Proposal], body: type[ReasonedSerializer]
    ) -> Response:
        user = signed_in(self.request)
        require_operator(user, MARKET)
        proposal = operation(by=user, **valid(body, self.request.data))
        return Response(self.get_serializer(proposal).data, status.HTTP_201_CREATED)
