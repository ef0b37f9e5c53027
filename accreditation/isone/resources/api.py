from collections.abc import Sequence
from typing import Any

from django.shortcuts import get_object_or_404
from rest_framework import generics, serializers

from accreditation.isone.models import AUCTION_CHOICES
from accreditation.isone.resources import figures
from accreditation.isone.routes import MarketRoute, ResourceRoute
from core.rest import StepSerializer
from markets.isone.queries import years
from registrations.isone.models import TYPE_CHOICES


class DemandResourceSerializer(serializers.Serializer[Any]):
    id = serializers.IntegerField()
    name = serializers.CharField()
    unique_name = serializers.CharField()
    organisation = serializers.CharField()
    resource_type = serializers.ChoiceField(TYPE_CHOICES)
    zone = serializers.CharField()
    existing = serializers.BooleanField()
    last_day = serializers.DateField(allow_null=True, help_text="Of its Measure Life.")
    leaves_from = serializers.CharField(allow_null=True, help_text="A commitment period.")
    obligation_mw = serializers.FloatField(help_text="In the present month.")
    registrations = serializers.ListField(child=serializers.IntegerField())


class Resources(MarketRoute, generics.ListAPIView[Any]):
    """Accredited Demand Resources."""

    serializer_class = DemandResourceSerializer
    filter_backends = []

    def rows(self) -> Sequence[figures.Summary]:
        return figures.summaries(self.resources)


class RoomSerializer(serializers.Serializer[Any]):
    qualified_mw = serializers.FloatField()
    delisted_mw = serializers.FloatField()
    offered_mw = serializers.FloatField(help_text="In composite offers that have no result yet.")
    committed_mw = serializers.FloatField()
    free_mw = serializers.FloatField()
    steps = StepSerializer(many=True, source="calculation.steps")


class AuctionEntrySerializer(serializers.Serializer[Any]):
    auction = serializers.ChoiceField(AUCTION_CHOICES)
    month = serializers.DateField(allow_null=True)
    capacity = RoomSerializer(source="room", allow_null=True)
    obstacle = serializers.CharField(help_text="Why it can't enter, if it can't.")
    stand_ins = serializers.CharField(help_text="The months that weren't measured.")


class Capacity(ResourceRoute, generics.ListAPIView[Any]):
    """What it could bring to each of a commitment period's auctions today."""

    serializer_class = AuctionEntrySerializer
    filter_backends = []

    def rows(self) -> list[figures.Entry]:
        return figures.entries(self.dossier, get_object_or_404(years(), pk=self.kwargs["year_id"]))
