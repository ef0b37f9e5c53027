"""The signed-in user of a request, typed. Every route but the public few requires one."""

from typing import TYPE_CHECKING, cast

from django.http import HttpRequest

if TYPE_CHECKING:
    from django.contrib.auth.models import _User


def signed_in(request: HttpRequest) -> "_User":
    return cast("_User", request.user)
