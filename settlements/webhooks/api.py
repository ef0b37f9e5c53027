from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.users import signed_in
from metering.api.base import ParentViewSet, listing
from participants.api.fields import OwnOrganisationField
from settlements import queries
from settlements.models import Delivery, Webhook
from settlements.webhooks import operations


class WebhookSerializer(serializers.ModelSerializer[Webhook]):
    organisation = OwnOrganisationField()

    class Meta:
        model = Webhook
        fields = ["id", "organisation", "url", "secret"]
        read_only_fields = ["secret"]


class DeliverySerializer(serializers.ModelSerializer[Delivery]):
    class Meta:
        model = Delivery
        fields = ["uuid", "kind", "state", "attempts", "created_at", "delivered_at", "error"]


class WebhookViewSet(mixins.CreateModelMixin, mixins.DestroyModelMixin, ParentViewSet[Webhook]):
    """Where Scheduling Instructions are also sent, signed. For an organisation's administrators."""

    queryset = Webhook.objects.none()
    serializer_class = WebhookSerializer
    filterset_class = None

    def get_queryset(self) -> QuerySet[Webhook]:
        return queries.webhooks_visible_to(signed_in(self.request))

    def perform_create(self, serializer: serializers.BaseSerializer[Webhook]) -> None:
        serializer.instance = operations.add(
            by=signed_in(self.request), **serializer.validated_data
        )

    def perform_destroy(self, instance: Webhook) -> None:
        operations.remove(instance, by=signed_in(self.request))

    @listing(DeliverySerializer)
    def deliveries(self, request: Request, pk: str) -> Response:
        return self.page_of(self.parent().deliveries.all())

    @extend_schema(request=None, responses={202: DeliverySerializer})
    @action(detail=True, methods=["post"])
    def ping(self, request: Request, pk: str) -> Response:
        """Send a test message, once."""
        delivery = operations.ping(self.parent(), by=signed_in(request))
        return Response(DeliverySerializer(delivery).data, status.HTTP_202_ACCEPTED)
