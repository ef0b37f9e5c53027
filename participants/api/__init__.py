from django.urls import path
from rest_framework import routers

from participants.api import account, invitations, members, organisations, tokens

router = routers.SimpleRouter()
router.register("organisations", organisations.OrganisationViewSet)
router.register("directory", organisations.DirectoryViewSet, basename="directory")
router.register("members", members.MemberViewSet, basename="member")
router.register("invitations", invitations.InvitationViewSet)
router.register("tokens", tokens.TokenViewSet, basename="token")

urlpatterns = [
    path("me/", account.MeView.as_view(), name="me"),
    path("me/password/", account.PasswordView.as_view(), name="me-password"),
    *router.urls,
]
