import django_filters
from django.db.models import QuerySet
from drf_spectacular.utils import extend_schema
from rest_framework import generics, mixins, serializers, viewsets
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from core.users import signed_in
from participants import filters, queries
from participants.api.fields import OwnOrganisationField
from participants.api.members import MemberSerializer
from participants.models import Invitation
from participants.operations import invitations


class InvitationSerializer(serializers.ModelSerializer[Invitation]):
    organisation = OwnOrganisationField()
    organisation_name = serializers.CharField(source="organisation.name", read_only=True)
    invited_by = serializers.CharField(source="invited_by.name", read_only=True)
    status = serializers.ChoiceField(Invitation.Status.choices, read_only=True)

    class Meta:
        model = Invitation
        fields = [
            "id",
            "organisation",
            "organisation_name",
            "email",
            "role",
            "status",
            "invited_by",
            "created_at",
            "expires_at",
        ]
        read_only_fields = ["created_at", "expires_at"]


class InvitationFilter(filters.InvitationFilter):
    organisation = django_filters.NumberFilter("organisation_id")


class InvitationViewSet(
    mixins.CreateModelMixin, mixins.DestroyModelMixin, viewsets.ReadOnlyModelViewSet[Invitation]
):
    """Invitations from the organisations that you administer. Deleting one revokes it."""

    queryset = Invitation.objects.none()
    serializer_class = InvitationSerializer
    filterset_class = InvitationFilter

    def get_queryset(self) -> QuerySet[Invitation]:
        return queries.invitations_visible_to(signed_in(self.request))

    def perform_create(self, serializer: serializers.BaseSerializer[Invitation]) -> None:
        user = signed_in(self.request)
        serializer.instance = invitations.invite(by=user, **serializer.validated_data)

    def perform_destroy(self, instance: Invitation) -> None:
        invitations.revoke(instance, by=signed_in(self.request))

    @extend_schema(request=None, responses=MemberSerializer)
    @action(detail=True, methods=["post"])
    def accept(self, request: Request, pk: str) -> Response:
        """Accept an invitation that was sent to you. `/me/` lists them."""
        user = signed_in(request)
        invitation = generics.get_object_or_404(queries.unanswered_invitations(user.email), pk=pk)
        return Response(MemberSerializer(invitations.accept(invitation, by=user)).data)
