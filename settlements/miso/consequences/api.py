from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from core.users import signed_in
from participants.queries import Ability, require
from registrations import workflow
from settlements.miso import queries
from settlements.miso.consequences import operations
from settlements.miso.consequences.views import InvestigationFilter
from settlements.miso.models import Disqualification, Investigation


class DisqualificationSerializer(serializers.ModelSerializer[Disqualification]):
    class Meta:
        model = Disqualification
        fields = ["first_day", "last_day", "reason"]


class InvestigationSerializer(serializers.ModelSerializer[Investigation]):
    disqualifications = DisqualificationSerializer(
        source="call.revision.registration.resource.miso_disqualifications",
        many=True,
        help_text="The resource's, for any cause.",
    )

    class Meta:
        model = Investigation
        fields = [
            "id",
            "call",
            "state",
            "due_on",
            "reason",
            "explanation",
            "finding",
            "disqualifies",
            "disqualifications",
        ]


class ExplanationSerializer(serializers.Serializer[Any]):
    reason = serializers.ChoiceField(Investigation.Reason.choices)
    explanation = serializers.CharField(max_length=5000)


class InvestigationFindingSerializer(serializers.Serializer[Any]):
    excused = serializers.BooleanField()
    finding = serializers.CharField(max_length=5000)
    disqualifies = serializers.BooleanField(
        default=False, help_text="For the rest of the planning year."
    )


class InvestigationViewSet(viewsets.ReadOnlyModelViewSet[Investigation]):
    """Each failure opens one. The participant explains, and the operator decides."""

    queryset = Investigation.objects.none()
    lookup_value_converter = "int"
    serializer_class = InvestigationSerializer
    filterset_class = InvestigationFilter

    def get_queryset(self) -> QuerySet[Investigation]:
        return queries.investigations_visible_to(signed_in(self.request))

    @extend_schema(request=ExplanationSerializer)
    @action(detail=True, methods=["post"])
    def explain(self, request: Request, pk: str) -> Response:
        investigation, user = self.get_object(), signed_in(request)
        require(user, Ability.SUBMIT, investigation.call.organisation)
        operations.explain(investigation, by=user, **valid(ExplanationSerializer, request.data))
        return self.retrieve(request)

    @extend_schema(request=InvestigationFindingSerializer)
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, pk: str) -> Response:
        investigation, user = self.get_object(), signed_in(request)
        workflow.require_operator(user, investigation.call.revision.registration)
        operations.decide(
            investigation, by=user, **valid(InvestigationFindingSerializer, request.data)
        )
        return self.retrieve(request)
