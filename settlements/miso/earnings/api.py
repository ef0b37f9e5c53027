from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import CalculationSerializer, valid
from core.users import signed_in
from participants.api.fields import OwnOrganisationField
from participants.queries import Ability, require
from registrations import files
from registrations.api.documents import BINARY, FileSerializer
from registrations.models import SEASON_CHOICES
from settlements.miso.earnings import figures, operations, workpaper
from settlements.miso.models import Claim, ClaimEvidence


class ClaimEvidenceSerializer(serializers.ModelSerializer[ClaimEvidence]):
    class Meta:
        model = ClaimEvidence
        fields = ["id", "season", "name", "sha256"]


class ClaimSerializer(serializers.ModelSerializer[Claim]):
    organisation = OwnOrganisationField()
    evidence = ClaimEvidenceSerializer(many=True, read_only=True)

    class Meta:
        model = Claim
        fields = [
            "id",
            "organisation",
            "planning_year",
            "zone",
            "share_percent",
            "regulator",
            "evidence",
        ]
        validators: list[Any] = []


class SupportSerializer(FileSerializer):
    season = serializers.ChoiceField(SEASON_CHOICES)


class ClaimViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Claim]):
    """A utility's earnings opportunity, which its regulator can read too."""

    queryset = Claim.objects.none()
    serializer_class = ClaimSerializer
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Claim]:
        return figures.claims_visible_to(signed_in(self.request)).prefetch_related("evidence")

    def perform_create(self, serializer: serializers.BaseSerializer[Claim]) -> None:
        serializer.instance = operations.set_up(
            by=signed_in(self.request), **serializer.validated_data
        )

    @extend_schema(responses=CalculationSerializer)
    @action(detail=True)
    def calculation(self, request: Request, pk: int) -> Response:
        return Response(CalculationSerializer(figures.work_out(self.get_object())).data)

    @extend_schema(responses=BINARY)
    @action(detail=True)
    def workpaper(self, request: Request, pk: int) -> FileResponse:
        return workpaper.download(self.get_object())

    @extend_schema(request=SupportSerializer, responses={201: ClaimEvidenceSerializer})
    @action(detail=True, methods=["post"])
    def support(self, request: Request, pk: int) -> Response:
        """Attach what shows that a season's capacity cleared. Without it, it counts as zero."""
        claim, user = self.get_object(), signed_in(request)
        require(user, Ability.SUBMIT, claim.organisation)
        evidence = operations.support(claim, by=user, **valid(SupportSerializer, request.data))
        return Response(ClaimEvidenceSerializer(evidence).data, status.HTTP_201_CREATED)

    @extend_schema(responses=BINARY)
    @action(detail=True, url_path="evidence/<int:evidence_id>")
    def evidence(self, request: Request, pk: int, evidence_id: int) -> FileResponse:
        return files.download(get_object_or_404(self.get_object().evidence, pk=evidence_id))
