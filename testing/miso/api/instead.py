from typing import Any

from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, status, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from registrations import workflow
from registrations.api.base import Listing, VersionField, Within, done
from testing.miso import questions
from testing.miso.api.shapes import DeferralNoticeSerializer
from testing.miso.models import DeclaredInstruction, Determination, PerformanceRecord
from testing.miso.operations import deferring, determining, waivers
from testing.miso.scope import InTesting


class DeclaredInstructionSerializer(serializers.ModelSerializer[DeclaredInstruction]):
    class Meta:
        model = DeclaredInstruction
        fields = ["id", "day", "description", "fully_met"]


class DeclarationViewSet(InTesting, Within, viewsets.ReadOnlyModelViewSet[DeclaredInstruction]):
    """Scheduling Instructions from before the resource was accredited here."""

    queryset = DeclaredInstruction.objects.none()
    serializer_class = DeclaredInstructionSerializer

    def get_queryset(self) -> QuerySet[DeclaredInstruction]:
        return self.revision.miso_instructions.all()

    def create(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(
            waivers.declare(self.registration, by=self.user, **self.given()), created=True
        )

    def destroy(self, request: Request, **kwargs: Any) -> Response:
        waivers.retract(self.get_object(), by=self.user)
        return done()


class PerformanceRecordSerializer(serializers.ModelSerializer[PerformanceRecord]):
    class Meta:
        model = PerformanceRecord
        fields = ["id", "day", "kind", "description"]


class Performance(InTesting, Listing):
    """The operator's record of the resource's instructions and availability, in every year."""

    serializer_class = PerformanceRecordSerializer

    def rows(self) -> Any:
        return self.registration.resource.miso_performance.all()

    def post(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        return self.answer(
            waivers.record_performance(self.registration, by=self.user, **self.given()),
            created=True,
        )


class PerformanceEntry(InTesting, Within):
    """The operator strikes an entry that was made in error."""

    serializer_class = PerformanceRecordSerializer

    def delete(self, request: Request, pk: int, **kwargs: Any) -> Response:
        record = get_object_or_404(self.registration.resource.miso_performance, pk=pk)
        waivers.strike_performance(self.registration, record, by=self.user)
        return done()


class DeterminationSerializer(serializers.ModelSerializer[Determination]):
    version = VersionField()

    class Meta:
        model = Determination
        fields = ["subject", "approved", "mw", "reason", "decided_at", "version"]
        read_only_fields = ["decided_at"]
        extra_kwargs = {"approved": {"required": True}}


class OperatorQuestionSerializer(serializers.Serializer[Any]):
    subject = serializers.CharField()
    title = serializers.CharField()
    detail = serializers.CharField()
    clause = serializers.CharField()
    figure = serializers.CharField(
        help_text="What `mw` would stand for. Empty if none can be given."
    )
    determination = DeterminationSerializer(allow_null=True)


class Determinations(InTesting, Listing):
    """What only the operator can decide, such as a test under the earlier rules, or an uplift."""

    serializer_class = OperatorQuestionSerializer

    def rows(self) -> Any:
        return [
            {**vars(question), "determination": answer}
            for question, answer in questions.of(self.case)
        ]

    @extend_schema(request=DeterminationSerializer, responses={201: DeterminationSerializer})
    def post(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        decided = determining.determine(
            self.registration, by=self.user, **valid(DeterminationSerializer, request.data)
        )
        return Response(DeterminationSerializer(decided).data, status.HTTP_201_CREATED)


class Notice(InTesting, Within):
    """Give an officer's notice to defer the test."""

    serializer_class = DeferralNoticeSerializer

    @extend_schema(responses={201: DeferralNoticeSerializer})
    def post(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(
            deferring.give_notice(self.registration, by=self.user, **self.given()), created=True
        )
