from django.db.models import QuerySet
from rest_framework import mixins, routers, serializers, viewsets

from core.users import signed_in
from registrations.miso.programme import LMR
from registrations.models import Registration
from registrations.queries import visible_to
from testing.miso.announcing import operations, rules
from testing.miso.models import TestNotice


class MisoRegistrationField(serializers.PrimaryKeyRelatedField[Registration]):
    def get_queryset(self) -> QuerySet[Registration]:
        return visible_to(signed_in(self.context["request"])).filter(resource__programme=LMR.key)


class TestNoticeSerializer(serializers.ModelSerializer[TestNotice]):
    registration = MisoRegistrationField()

    class Meta:
        model = TestNotice
        read_only_fields = ["resource_name", "participant", "cpnode", "late", "state", "given_at"]
        fields = ["id", "registration", *TestNotice.TYPED, *read_only_fields]


class TestNoticeViewSet(
    mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[TestNotice]
):
    """Notices to MISO of tests to come. DELETE cancels one."""

    queryset = TestNotice.objects.none()
    serializer_class = TestNoticeSerializer

    def get_queryset(self) -> QuerySet[TestNotice]:
        return rules.visible_to(signed_in(self.request))

    def perform_create(self, serializer: serializers.BaseSerializer[TestNotice]) -> None:
        serializer.instance = operations.announce(
            by=signed_in(self.request), **serializer.validated_data
        )

    def perform_destroy(self, instance: TestNotice) -> None:
        operations.cancel(instance, by=signed_in(self.request))


router = routers.SimpleRouter()
router.register("miso/test-notices", TestNoticeViewSet, basename="test-notice")
urlpatterns = router.urls
