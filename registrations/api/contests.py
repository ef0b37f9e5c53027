from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from registrations import claims
from registrations.api.base import Listing, Within, done
from registrations.api.shapes import seasons_field
from registrations.operations import contests


class DisputeSerializer(serializers.Serializer[Any]):
    account_key = serializers.CharField(help_text="Without its spaces, dashes or leading zeros.")
    account_number = serializers.CharField()
    rival = serializers.CharField(help_text="The other participant's name.")
    seasons = seasons_field()
    submitted_first = serializers.BooleanField()
    state = serializers.CharField(help_text="open, yielded or awarded")
    lost = serializers.BooleanField()


class Disputes(Listing):
    """Its accounts that another registration also claims."""

    serializer_class = DisputeSerializer

    def shown(self) -> bool:
        return self.standing.sees_everything

    def rows(self) -> Sequence[Any]:
        return claims.disputes(self.registration)


class YieldSerializer(serializers.Serializer[Any]):
    account_keys = serializers.ListField(child=serializers.CharField(), allow_empty=False)


class Yield(Within):
    """Give up contested accounts. The figures are worked out again without them."""

    serializer_class = YieldSerializer

    @extend_schema(responses={204: None})
    def post(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        contests.yield_accounts(self.registration, by=self.user, **self.given())
        return done()
