from typing import Any

from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema, extend_schema_view
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from registrations.api.base import REVISION, VersionField, Within, done
from testing.miso.api.shapes import TEST_FIELDS, DeferralNoticeSerializer, TestRecordSerializer
from testing.miso.models import Demonstration, RealPowerTest
from testing.miso.operations import tests
from testing.miso.scope import InTesting


class DemonstrationSerializer(serializers.ModelSerializer[Demonstration]):
    notice = DeferralNoticeSerializer(read_only=True, allow_null=True)
    version = VersionField()

    class Meta:
        model = Demonstration
        fields = [
            "route",
            "all_curtailed",
            "documented_mw",
            "no_new_components",
            "operates_as_before",
            "availability_met",
            "notice",
            "version",
        ]


class DemonstrationView(InTesting, Within):
    """Whether it tests, waives or defers, and what it states for that."""

    serializer_class = DemonstrationSerializer

    @extend_schema(parameters=[REVISION])
    def get(self, request: Request, **kwargs: Any) -> Response:
        return self.answer(self.evidence.demonstration)

    def patch(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(tests.demonstrate(self.registration, by=self.user, **self.given()))


class RealPowerTestSerializer(TestRecordSerializer):
    version = VersionField()

    class Meta:
        model = RealPowerTest
        fields = [*TEST_FIELDS, "season", "version"]


@extend_schema_view(list=extend_schema(parameters=[REVISION]))
class TestViewSet(InTesting, Within, viewsets.ReadOnlyModelViewSet[RealPowerTest]):
    """A revision's real power tests. What they show is among its figures."""

    queryset = RealPowerTest.objects.none()
    serializer_class = RealPowerTestSerializer

    def get_queryset(self) -> QuerySet[RealPowerTest]:
        return self.revision.miso_tests.all()

    def create(self, request: Request, **kwargs: Any) -> Response:
        """Choose the annual test, or one season's, in place of any before it."""
        self.require_submitter()
        return self.answer(
            tests.record(self.registration, by=self.user, **self.given()), created=True
        )

    def destroy(self, request: Request, **kwargs: Any) -> Response:
        tests.remove(self.get_object(), by=self.user)
        return done()
