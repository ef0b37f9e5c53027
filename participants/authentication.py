from rest_framework import authentication
from rest_framework.exceptions import AuthenticationFailed

from participants.models import ApiToken, User


class TokenAuthentication(authentication.TokenAuthentication):
    """`Authorization: Bearer <token>`, with a token made on the account page."""

    keyword = "Bearer"

    def authenticate_credentials(self, key: str) -> tuple[User, ApiToken]:
        live = ApiToken.objects.filter(revoked_at=None, user__is_active=True)
        token = live.select_related("user").filter(digest=ApiToken.digest_of(key)).first()
        if token is None:
            raise AuthenticationFailed("That token is unknown or has been revoked.")
        return token.user, token
