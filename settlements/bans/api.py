from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from core.users import signed_in
from registrations import workflow
from registrations.api.base import Within
from settlements import queries
from settlements.bans import operations
from settlements.models import Ban


class BanSerializer(serializers.ModelSerializer[Ban]):
    class Meta:
        model = Ban
        fields = [
            "id",
            "market",
            "subject",
            "organisation",
            "account_key",
            "reason",
            "imposed_at",
            "lifted_at",
        ]


class BanReasonSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=5000)


class NewBanSerializer(BanReasonSerializer):
    participant = serializers.BooleanField(default=False)
    all_accounts = serializers.BooleanField(default=False)
    account_numbers = serializers.ListField(child=serializers.CharField(), default=list)


class Impose(Within):
    """The operator bans this registration's participant, or its customers' accounts."""

    serializer_class = NewBanSerializer
    pagination_class = None
    filter_backends = []

    @extend_schema(responses={201: BanSerializer(many=True)})
    def post(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        bans = operations.impose(self.registration, by=self.user, **self.given())
        return Response(BanSerializer(bans, many=True).data, status.HTTP_201_CREATED)


class BanViewSet(viewsets.ReadOnlyModelViewSet[Ban]):
    """For the operator."""

    queryset = Ban.objects.none()
    serializer_class = BanSerializer

    def get_queryset(self) -> QuerySet[Ban]:
        return queries.bans_visible_to(signed_in(self.request))

    @extend_schema(request=BanReasonSerializer)
    @action(detail=True, methods=["post"])
    def lift(self, request: Request, pk: str) -> Response:
        ban = self.get_object()
        operations.lift(ban, by=signed_in(request), **valid(BanReasonSerializer, request.data))
        return Response(self.get_serializer(ban).data)
