from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import CalculationSerializer, DollarField, valid
from registrations import workflow
from registrations.api.base import Listing, Within
from registrations.api.shapes import FigureSerializer
from registrations.models import SEASON_CHOICES
from registrations.models.discussion import LONGEST_TEXT
from testing.miso import deferrals
from testing.miso.api.shapes import TEST_FIELDS, TestRecordSerializer
from testing.miso.models import CreditEntry, DeferredTest, Forfeiture
from testing.miso.operations import credit, deferring
from testing.miso.scope import InTesting


class CreditEntrySerializer(serializers.ModelSerializer[CreditEntry]):
    amount, required, held = DollarField(), DollarField(), DollarField()  # type: ignore[assignment]
    calculation = CalculationSerializer(allow_null=True)

    class Meta:
        model = CreditEntry
        fields = [
            "id",
            "entered_at",
            "kind",
            "amount",
            "required",
            "held",
            "release_due_on",
            "note",
            "calculation",
        ]


class Ledger(InTesting, Listing):
    """Oldest first. The last line has what is required and held now."""

    serializer_class = CreditEntrySerializer

    def rows(self) -> Any:
        return self.registration.miso_credit.select_related("calculation")


class ReleaseSerializer(serializers.Serializer[Any]):
    amount = DollarField()
    reference = serializers.CharField(max_length=200, required=False, allow_blank=True)


class PostingSerializer(ReleaseSerializer):
    received_on = serializers.DateField(required=False, help_text="Today, by default.")


class Posting(InTesting, Within):
    """The operator records credit that it has received."""

    serializer_class = PostingSerializer

    @extend_schema(responses={201: CreditEntrySerializer})
    def post(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        line = credit.record_posting(self.registration, by=self.user, **self.given())
        return Response(CreditEntrySerializer(line).data, status.HTTP_201_CREATED)


class Release(InTesting, Within):
    """The operator records credit that it has given back."""

    serializer_class = ReleaseSerializer

    @extend_schema(responses={201: CreditEntrySerializer})
    def post(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        line = credit.record_release(self.registration, by=self.user, **self.given())
        return Response(CreditEntrySerializer(line).data, status.HTTP_201_CREATED)


class SeasonDueSerializer(serializers.Serializer[Any]):
    season = serializers.ChoiceField(SEASON_CHOICES)
    due_on = serializers.DateField()
    passed = serializers.BooleanField(help_text="Whether that day is over.")
    demonstrated_mw = serializers.FloatField(allow_null=True)
    deficiency_mw = serializers.FloatField()


class Schedule(InTesting, Listing):
    """When the deferred test is due for each season, and what was shown by then."""

    serializer_class = SeasonDueSerializer

    def rows(self) -> Any:
        return deferrals.schedule(self.governing)


class ForfeitureSerializer(serializers.ModelSerializer[Forfeiture]):
    class Meta:
        model = Forfeiture
        fields = ["forfeited_mw", "remaining_mw"]
        read_only_fields = ["remaining_mw"]


class Forfeit(InTesting, Within):
    """Give up deferred capacity that isn't converted to ZRCs."""

    serializer_class = ForfeitureSerializer

    @extend_schema(responses={201: ForfeitureSerializer})
    def post(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(
            deferring.forfeit(self.registration, by=self.user, **self.given()), created=True
        )


class DeferredTestSerializer(TestRecordSerializer):
    figures = FigureSerializer(source="assessment.figures", many=True, read_only=True)

    class Meta:
        model = DeferredTest
        read_only_fields = ["demonstrated_mw", "submitted_at", "answer_due_on", "state", "note"]
        fields = [*TEST_FIELDS, "figures", *read_only_fields]


class TestDecisionSerializer(serializers.Serializer[Any]):
    verified = serializers.BooleanField()
    note = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)


class DeferredTestViewSet(InTesting, Within, viewsets.ReadOnlyModelViewSet[DeferredTest]):
    """Tests of an accredited deferral. The participant submits; the operator verifies."""

    queryset = DeferredTest.objects.none()
    serializer_class = DeferredTestSerializer

    def get_queryset(self) -> QuerySet[DeferredTest]:
        return deferrals.tests_of(self.registration)

    def create(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(
            deferring.submit_test(self.registration, by=self.user, **self.given()), created=True
        )

    @extend_schema(request=TestDecisionSerializer)
    @action(detail=True, methods=["post"])
    def decide(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        test = self.get_object()
        deferring.decide_test(test, by=self.user, **valid(TestDecisionSerializer, request.data))
        return self.answer(test)
