from typing import Any

from django.db.models import QuerySet
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from accreditation.miso.models import Uplift
from accreditation.miso.uplifts import operations
from registrations.api.base import VersionField, Within, done
from testing.miso.scope import InTesting


class UpliftSerializer(serializers.ModelSerializer[Uplift]):
    version = VersionField()

    class Meta:
        model = Uplift
        fields = [
            "id",
            "kind",
            "percent",
            "process",
            "justification",
            "households_at_test",
            "households_now",
            "version",
        ]


class UpliftViewSet(InTesting, Within, viewsets.ReadOnlyModelViewSet[Uplift]):
    """Requests to scale a test up. The operator decides each among the determinations."""

    queryset = Uplift.objects.none()
    serializer_class = UpliftSerializer

    def get_queryset(self) -> QuerySet[Uplift]:
        return self.revision.miso_uplifts.all()

    def create(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(
            operations.request(self.registration, by=self.user, **self.given()), created=True
        )

    def destroy(self, request: Request, **kwargs: Any) -> Response:
        operations.remove(self.registration, by=self.user, kind=self.get_object().kind)
        return done()
