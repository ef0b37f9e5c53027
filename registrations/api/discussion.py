from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import valid
from participants.api.fields import OwnOrganisationField
from registrations import workflow
from registrations.api.base import Within
from registrations.models import Comment, Deficiency, DocumentRequest, Enclosure
from registrations.models.discussion import LONGEST_TEXT
from registrations.operations import discussion


class CommentSerializer(serializers.ModelSerializer[Comment]):
    organisation = OwnOrganisationField(required=False)
    author = serializers.CharField(source="author.name", read_only=True)

    class Meta:
        model = Comment
        fields = ["id", "organisation", "author", "audience", "text", "written_at"]
        read_only_fields = ["written_at"]


class CommentViewSet(Within, viewsets.ReadOnlyModelViewSet[Comment]):
    """The comments that are addressed to you, or that your organisation wrote."""

    queryset = Comment.objects.none()
    serializer_class = CommentSerializer

    def get_queryset(self) -> QuerySet[Comment]:
        return self.standing.comments()

    def create(self, request: Request, **kwargs: Any) -> Response:
        discussion.require_voice(self.standing)
        return self.answer(
            discussion.comment(self.registration, by=self.user, **self.given()), created=True
        )


class DeficiencySerializer(serializers.ModelSerializer[Deficiency]):
    class Meta:
        model = Deficiency
        read_only_fields = ["text", "state", "raised_at", "answered_at", "closed_at"]
        fields = ["id", "answer", *read_only_fields]
        extra_kwargs = {"answer": {"required": True, "max_length": LONGEST_TEXT}}


class DeficiencyViewSet(Within, viewsets.ReadOnlyModelViewSet[Deficiency]):
    """Raised when the operator returns it. The participant answers each; the operator closes it."""

    queryset = Deficiency.objects.none()
    serializer_class = DeficiencySerializer

    def get_queryset(self) -> QuerySet[Deficiency]:
        return self.standing.deficiencies()

    @action(detail=True, methods=["post"], url_path="answer", url_name="answer")
    def give_answer(self, request: Request, **kwargs: Any) -> Response:
        deficiency = self.get_object()
        self.require_submitter()
        discussion.answer_deficiency(deficiency, by=self.user, **self.given())
        return self.answer(deficiency)

    @extend_schema(request=None)
    @action(detail=True, methods=["post"])
    def close(self, request: Request, **kwargs: Any) -> Response:
        deficiency = self.get_object()
        discussion.close_deficiency(deficiency, by=self.user)
        return self.answer(deficiency)


class EnclosureSerializer(serializers.ModelSerializer[Enclosure]):
    class Meta:
        model = Enclosure
        fields = ["id", "name", "media_type", "size_bytes", "sha256"]


class RequestForDocumentsSerializer(serializers.ModelSerializer[DocumentRequest]):
    enclosures = EnclosureSerializer(many=True, read_only=True)

    class Meta:
        model = DocumentRequest
        read_only_fields = ["state", "requested_at", "due_on", "answer", "answered_at"]
        fields = ["id", "text", "enclosures", *read_only_fields]


class RequestAnswerSerializer(serializers.Serializer[Any]):
    answer = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)
    enclosures = serializers.ListField(child=serializers.FileField(), required=False)


class RequestViewSet(Within, viewsets.ReadOnlyModelViewSet[DocumentRequest]):
    """The operator's requests for more documents."""

    queryset = DocumentRequest.objects.none()
    serializer_class = RequestForDocumentsSerializer

    def get_queryset(self) -> QuerySet[DocumentRequest]:
        return self.standing.requests()

    def create(self, request: Request, **kwargs: Any) -> Response:
        workflow.require_operator(self.user, self.registration)
        made = discussion.request_documents(self.registration, by=self.user, **self.given())
        return self.answer(made, created=True)

    @extend_schema(request=RequestAnswerSerializer)
    @action(detail=True, methods=["post"], url_path="answer", url_name="answer")
    def give_answer(self, request: Request, **kwargs: Any) -> Response:
        discussion.answer_request(
            self.get_object(), by=self.user, **valid(RequestAnswerSerializer, request.data)
        )
        return self.answer(self.get_object())
