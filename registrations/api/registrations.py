from typing import Any

import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from core.users import signed_in
from markets.models import PlanningYear
from participants.api.fields import OwnOrganisationField
from participants.models import Organisation
from registrations import asset_list, filters, programmes, queries
from registrations.api import shapes
from registrations.models import Registration
from registrations.operations import copying, drafting

_CREATED = {201: shapes.RegistrationDetailSerializer}


class StartSerializer(serializers.Serializer[Any]):
    organisation = OwnOrganisationField(queryset=Organisation.objects.none())
    programme = serializers.CharField(help_text="A key from /programmes/.")
    planning_year = serializers.PrimaryKeyRelatedField(queryset=PlanningYear.objects.all())
    name = serializers.CharField(max_length=120)

    def validate_programme(self, key: str) -> programmes.Programme[Any]:
        if key not in programmes.every():
            raise serializers.ValidationError(f"Choose from {', '.join(programmes.every())}.")
        return programmes.named(key)


class VisibleRegistrationField(serializers.PrimaryKeyRelatedField[Registration]):
    def get_queryset(self) -> QuerySet[Registration]:
        return queries.visible_to(signed_in(self.context["request"]))


class RenewalsSerializer(serializers.Serializer[Any]):
    registrations = VisibleRegistrationField(
        queryset=Registration.objects.none(), many=True, allow_empty=False
    )


class RegistrationFilter(filters.RegistrationFilter):
    organisation = django_filters.NumberFilter("organisation_id")
    resource = django_filters.NumberFilter("resource_id")

    class Meta:
        model = Registration
        fields: list[str] = []


class RegistrationViewSet(viewsets.ReadOnlyModelViewSet[Registration]):
    """Your organisations' registrations, and those that they have been asked to review."""

    queryset = Registration.objects.none()
    filterset_class = RegistrationFilter
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Registration]:
        return queries.listed_for(signed_in(self.request))

    def get_serializer_class(self) -> type[shapes.RegistrationSerializer]:
        return (
            shapes.RegistrationSerializer
            if self.action == "list"
            else shapes.RegistrationDetailSerializer
        )

    @extend_schema(request=StartSerializer, responses=_CREATED)
    def create(self, request: Request) -> Response:
        """Start a draft."""
        given = valid(StartSerializer, request.data, request=request)
        return self._created(drafting.start(by=signed_in(request), **given))

    @extend_schema(request=None, responses=_CREATED)
    @action(detail=True, methods=["post"])
    def renew(self, request: Request, pk: int) -> Response:
        """Start next year's draft from the accredited revision."""
        return self._created(copying.renew(self.get_object(), by=signed_in(request)))

    @extend_schema(request=None, responses=_CREATED)
    @action(detail=True, methods=["post"])
    def copy(self, request: Request, pk: int) -> Response:
        """Start a corrected copy of a rejected or withdrawn registration."""
        return self._created(copying.start_corrected_copy(self.get_object(), by=signed_in(request)))

    @extend_schema(
        request=RenewalsSerializer, responses={201: shapes.RegistrationDetailSerializer(many=True)}
    )
    @action(detail=False, methods=["post"], pagination_class=None, filter_backends=[])
    def renewals(self, request: Request) -> Response:
        """Renew several: all of them, or none."""
        chosen = valid(RenewalsSerializer, request.data, request=request)["registrations"]
        drafts = copying.renew_all(set(chosen), by=signed_in(request))
        listed = self.get_queryset().filter(pk__in=[draft.pk for draft in drafts])
        return Response(self.get_serializer(listed, many=True).data, status.HTTP_201_CREATED)

    def _created(self, registration: Registration) -> Response:
        listed = self.get_queryset().get(pk=registration.pk)
        return Response(self.get_serializer(listed).data, status.HTTP_201_CREATED)


class DocumentKindSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    label = serializers.CharField()  # type: ignore[assignment]
    clause = serializers.CharField()


class ProgrammeSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    name = serializers.CharField()
    market = serializers.CharField()
    certification = serializers.CharField(help_text="What you certify by submitting.")
    document_kinds = DocumentKindSerializer(many=True)
    seasons = serializers.ListField(child=serializers.CharField())
    has_assets = serializers.BooleanField()
    asset_details = serializers.SerializerMethodField(help_text="Each column's label, by key.")

    def get_asset_details(self, programme: programmes.Programme[Any]) -> dict[str, str]:
        return {name: str(each.label) for name, each in asset_list.detail_fields(programme).items()}


class Programmes(generics.ListAPIView[Any]):
    """What can be registered in your markets."""

    serializer_class = ProgrammeSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        return (
            programmes.open_to(signed_in(self.request))
            if self.request.user.is_authenticated
            else []
        )
