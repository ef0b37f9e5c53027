from typing import cast

import django_filters
from django.db.models import QuerySet
from rest_framework import mixins, serializers, viewsets

from core.users import signed_in
from participants import filters, queries
from participants.models import Membership
from participants.operations import members


class MemberSerializer(serializers.ModelSerializer[Membership]):
    organisation_name = serializers.CharField(source="organisation.name", read_only=True)
    name = serializers.CharField(source="user.name", read_only=True)
    email = serializers.EmailField(source="user.email", read_only=True)
    is_active = serializers.BooleanField(source="user.is_active", read_only=True)

    class Meta:
        model = Membership
        fields = ["id", "organisation", "organisation_name", "name", "email", "is_active", "role"]
        read_only_fields = ["organisation"]


class MemberFilter(filters.MemberFilter):
    organisation = django_filters.NumberFilter("organisation_id")


class MemberViewSet(
    mixins.UpdateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[Membership]
):
    """Your organisations' members. Administrators change roles and remove; anyone may leave."""

    queryset = Membership.objects.none()
    serializer_class = MemberSerializer
    filterset_class = MemberFilter
    http_method_names = ["get", "patch", "delete", "head", "options"]

    def get_queryset(self) -> QuerySet[Membership]:
        return queries.memberships_visible_to(signed_in(self.request))

    def perform_update(self, serializer: serializers.BaseSerializer[Membership]) -> None:
        membership = cast(Membership, serializer.instance)
        role = serializer.validated_data.get("role", membership.role)
        members.change_role(membership, role=role, by=signed_in(self.request))

    def perform_destroy(self, instance: Membership) -> None:
        members.remove(instance, by=signed_in(self.request))
