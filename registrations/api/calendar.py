from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import generics, serializers, status, views
from rest_framework.request import Request
from rest_framework.response import Response

from core import mail
from core.users import signed_in
from registrations import deadlines
from registrations.operations import feeds


class DeadlineSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    day = serializers.DateField(help_text="The whole of this day is on time, in market time.")
    days_left = serializers.IntegerField()
    is_task = serializers.BooleanField(help_text="False for a date in the market's calendar.")
    link = serializers.CharField()


class Deadlines(generics.ListAPIView[Any]):
    """What your organisations have to do and by when, earliest first."""

    serializer_class = DeadlineSerializer
    filter_backends = []

    def get_queryset(self) -> Any:
        return deadlines.of_user(signed_in(self.request)) if self.request.user.pk else []


class FeedSerializer(serializers.Serializer[Any]):
    url = serializers.URLField()


class Feed(views.APIView):
    """Issue a private iCalendar address for your deadlines. Any earlier one stops working."""

    @extend_schema(request=None, responses={201: FeedSerializer})
    def post(self, request: Request) -> Response:
        feed = feeds.issue(signed_in(request))
        return Response({"url": mail.absolute(feed.get_absolute_url())}, status.HTTP_201_CREATED)
