from decimal import Decimal
from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import mixins, serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from accreditation.miso import queries
from accreditation.miso.models import Holding, Transfer, Use, ZrcEntry
from accreditation.miso.zrcs import operations, tables, transfers
from core.rest import DollarField, valid
from core.users import signed_in
from metering.api.base import ParentViewSet, listing
from registrations.api.base import Versioned, Within
from rulebook.periods import Season
from testing.miso.scope import InTesting


class ZrcEntrySerializer(serializers.ModelSerializer[ZrcEntry]):
    season = serializers.CharField(source="holding.season")

    class Meta:
        model = ZrcEntry
        fields = ["id", "holding", "season", "entered_at", "kind", "mw", "note"]


class ConversionSerializer(Versioned):
    mw = serializers.DictField(
        child=serializers.DecimalField(12, 6, min_value=Decimal(0)),
        required=False,
        help_text="By season. By default, all there is.",
    )

    def validate_mw(self, given: dict[str, Decimal]) -> dict[str, Decimal]:
        if not set(given) <= set(Season):
            raise serializers.ValidationError(f"The seasons are {', '.join(Season)}.")
        return given


class Convert(InTesting, Within):
    """Confirm the accredited capacity, and convert it to Zonal Resource Credits."""

    serializer_class = ConversionSerializer
    pagination_class = None
    filter_backends = []

    @extend_schema(responses={201: ZrcEntrySerializer(many=True)})
    def post(self, request: Request, **kwargs: Any) -> Response:
        entries = operations.convert(self.registration, by=self.user, **self.given())
        return Response(ZrcEntrySerializer(entries, many=True).data, status.HTTP_201_CREATED)


class HoldingSerializer(serializers.ModelSerializer[Holding]):
    planning_year = serializers.IntegerField(source="registration.planning_year_id")

    class Meta:
        model = Holding
        fields = [
            "id",
            "organisation",
            "resource_name",
            "planning_year",
            "season",
            "free_mw",
            "reserved_mw",
            "used_mw",
        ]


class HoldingViewSet(ParentViewSet[Holding]):
    """Your organisations' Zonal Resource Credits, by resource and season."""

    queryset = Holding.objects.none()
    serializer_class = HoldingSerializer
    filterset_class = tables.HoldingFilter

    def get_queryset(self) -> QuerySet[Holding]:
        return queries.holdings_visible_to(signed_in(self.request))

    @listing(ZrcEntrySerializer)
    def entries(self, request: Request, pk: str) -> Response:
        """Its ledger, oldest first."""
        return self.page_of(self.parent().entries.all())


class HoldingField(serializers.PrimaryKeyRelatedField[Holding]):
    def get_queryset(self) -> QuerySet[Holding]:
        return queries.holdings_visible_to(signed_in(self.context["request"]))


class UseSerializer(serializers.ModelSerializer[Use]):
    holding = HoldingField()
    price = DollarField(
        required=False, allow_null=True, min_value=Decimal(0), help_text="Of an offer, in $/MW-day."
    )

    class Meta:
        model = Use
        fields = ["id", "holding", "kind", "mw", "zone", "price", "withdrawn", "cleared_mw"]
        read_only_fields = ["withdrawn", "cleared_mw"]


class UseViewSet(
    mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[Use]
):
    """Credits offered in the auction, or put in a FRAP or an RBDC Opt Out. DELETE withdraws."""

    queryset = Use.objects.none()
    serializer_class = UseSerializer
    filterset_fields = ["kind", "withdrawn"]

    def get_queryset(self) -> QuerySet[Use]:
        return queries.uses_visible_to(signed_in(self.request))

    def perform_create(self, serializer: serializers.BaseSerializer[Use]) -> None:
        serializer.instance = operations.use(
            by=signed_in(self.request), **serializer.validated_data
        )

    def perform_destroy(self, instance: Use) -> None:
        operations.withdraw_use(instance, by=signed_in(self.request))


class TransferSerializer(serializers.ModelSerializer[Transfer]):
    holding = HoldingField()
    buyer = serializers.CharField(max_length=200, help_text="The Market Participant's full name.")
    seller = serializers.CharField(source="holding.organisation", read_only=True)
    credits = serializers.CharField(source="holding", read_only=True)

    class Meta:
        model = Transfer
        fields = ["id", "holding", "credits", "seller", "buyer", "mw", "state", "proposed_at"]
        read_only_fields = ["state", "proposed_at"]


class TransferAnswerSerializer(serializers.Serializer[Any]):
    answer = serializers.ChoiceField(["accept", "confirm", "cancel"])


class TransferViewSet(mixins.CreateModelMixin, viewsets.ReadOnlyModelViewSet[Transfer]):
    """The seller proposes a transfer, the buyer accepts it, and the operator confirms it."""

    queryset = Transfer.objects.none()
    serializer_class = TransferSerializer
    filterset_class = tables.TransferFilter

    def get_queryset(self) -> QuerySet[Transfer]:
        return queries.transfers_visible_to(signed_in(self.request))

    def perform_create(self, serializer: serializers.BaseSerializer[Transfer]) -> None:
        serializer.instance = transfers.propose(
            by=signed_in(self.request), **serializer.validated_data
        )

    @extend_schema(request=TransferAnswerSerializer)
    @action(detail=True, methods=["post"])
    def answer(self, request: Request, pk: str) -> Response:
        transfer = self.get_object()
        transfers.answer(
            transfer,
            by=signed_in(request),
            action=valid(TransferAnswerSerializer, request.data)["answer"],
        )
        return Response(self.get_serializer(transfer).data)
