"""What the routes within one registration share."""

from collections.abc import Sequence
from typing import Any

from drf_spectacular.utils import OpenApiParameter, extend_schema
from rest_framework import generics, serializers, status
from rest_framework.request import Request
from rest_framework.response import Response

from registrations.scope import InRegistration

REVISION = OpenApiParameter(
    "revision", int, description="Its number. By default, the latest that you can see."
)


class VersionField(serializers.IntegerField):
    def __init__(self) -> None:
        super().__init__(
            required=False,
            write_only=True,
            help_text="The registration's version as you last read it. If it has moved on since, "
            "nothing is saved and the answer is 409.",
        )


class Versioned(serializers.Serializer[Any]):
    version = VersionField()


class Within(InRegistration, generics.GenericAPIView[Any]):
    lookup_value_converter = "int"

    def initial(self, request: Request, *args: Any, **kwargs: Any) -> None:
        super().initial(request, *args, **kwargs)
        self.require(self.revision is not None and self.shown())

    def given(self) -> dict[str, Any]:
        """The request's body, checked by the view's serializer."""
        serializer = self.get_serializer(
            data=self.request.data, partial=self.request.method == "PATCH"
        )
        serializer.is_valid(raise_exception=True)
        return dict(serializer.validated_data)

    def answer(self, thing: object, *, created: bool = False) -> Response:
        code = status.HTTP_201_CREATED if created else status.HTTP_200_OK
        return Response(self.get_serializer(thing).data, code)


@extend_schema(parameters=[REVISION])
class Listing(Within, generics.ListAPIView[Any]):
    """A list that is worked out rather than queried."""

    filter_backends = []

    def rows(self) -> Sequence[Any]:
        raise NotImplementedError

    def get_queryset(self) -> Any:
        return [] if getattr(self, "swagger_fake_view", False) else self.rows()


def done() -> Response:
    return Response(status=status.HTTP_204_NO_CONTENT)
