from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from core.users import signed_in
from registrations import queries
from registrations.api.base import Within, done
from registrations.models import Extension, Registration
from registrations.models.discussion import LONGEST_TEXT
from registrations.operations import extensions


class ExtendableField(serializers.PrimaryKeyRelatedField[Registration]):
    def get_queryset(self) -> QuerySet[Registration]:
        return queries.extendable_by(signed_in(self.context["request"]))


class ExtensionSerializer(serializers.ModelSerializer[Extension]):
    registration = ExtendableField()

    class Meta:
        model = Extension
        fields = ["id", "registration", "until", "reason", "granted_at"]
        read_only_fields = ["granted_at"]


class ExtensionViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Extension]):
    """More time for one registration. The operator grants it."""

    queryset = Extension.objects.none()
    serializer_class = ExtensionSerializer
    lookup_value_converter = "int"

    def get_queryset(self) -> QuerySet[Extension]:
        return queries.extensions_visible_to(signed_in(self.request))

    def create(self, request: Request, *args: Any, **kwargs: Any) -> Response:
        extensions.require_granter(signed_in(request))
        return super().create(request, *args, **kwargs)

    def perform_create(self, serializer: serializers.BaseSerializer[Extension]) -> None:
        serializer.instance = extensions.grant(
            by=signed_in(self.request), **serializer.validated_data
        )


class ExtensionRequestSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=LONGEST_TEXT)


class Ask(Within):
    """Ask the operator for an extension."""

    serializer_class = ExtensionRequestSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        extensions.ask(self.registration, by=self.user, **self.given())
        return done()
