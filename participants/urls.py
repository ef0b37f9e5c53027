from django.urls import path

from participants.views import access, account, invitations, joining, members, organisations

urlpatterns = [
    path("sign-in/", access.SignIn.as_view(), name="sign-in"),
    path("sign-out/", access.SignOut.as_view(), name="sign-out"),
    path("password/reset/", access.ForgottenPassword.as_view(), name="password-reset"),
    path("password/reset/sent/", access.PasswordLinkSent.as_view(), name="password-reset-sent"),
    path(
        "password/reset/<uidb64>/<token>/",
        access.SetPassword.as_view(),
        name="password-reset-confirm",
    ),
    path("account/", account.Account.as_view(), name="account"),
    path("account/password/", access.ChangePassword.as_view(), name="password-change"),
    path("account/tokens/new/", account.NewToken.as_view(), name="token-new"),
    path("account/tokens/<int:pk>/revoke/", account.revoke_token, name="token-revoke"),
    path("organisations/", organisations.organisation_list, name="organisations"),
    path("organisations/<int:pk>/", organisations.Members.as_view(), name="organisation"),
    path(
        "organisations/<int:pk>/history/",
        organisations.History.as_view(),
        name="organisation-history",
    ),
    path(
        "organisations/<int:pk>/invitations/",
        invitations.Invitations.as_view(),
        name="organisation-invitations",
    ),
    path(
        "organisations/<int:pk>/invite/", invitations.Invite.as_view(), name="organisation-invite"
    ),
    path("organisations/members/<int:pk>/role/", members.ChangeRole.as_view(), name="member-role"),
    path(
        "organisations/members/<int:pk>/remove/",
        members.RemoveMember.as_view(),
        name="member-remove",
    ),
    path("invitations/<int:pk>/revoke/", invitations.revoke, name="invitation-revoke"),
    path("invitations/<int:pk>/accept/", joining.accept, name="invitation-accept"),
    path("join/<token>/", joining.follow_link, name="invitation"),
]
