"""A route for each transition in the workflow's table."""

from collections.abc import Callable
from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from registrations.api.base import Versioned, Within
from registrations.models import Registration
from registrations.models.discussion import LONGEST_TEXT
from registrations.operations import transitions
from registrations.workflow import Takes, Transition


class CertificationSerializer(Versioned):
    certified = serializers.BooleanField(help_text="See the programme's certification.")


class NoteSerializer(Versioned):
    note = serializers.CharField(max_length=LONGEST_TEXT, required=False, allow_blank=True)


class ReasonSerializer(Versioned):
    note = serializers.CharField(max_length=LONGEST_TEXT)


class DeficienciesSerializer(Versioned):
    deficiencies = serializers.ListField(
        child=serializers.CharField(max_length=LONGEST_TEXT), max_length=200
    )


class MovedSerializer(serializers.ModelSerializer[Registration]):
    class Meta:
        model = Registration
        fields = ["id", "status", "version"]


_BODIES = {
    Takes.NOTHING: Versioned,
    Takes.CERTIFICATION: CertificationSerializer,
    Takes.NOTE: NoteSerializer,
    Takes.REASON: ReasonSerializer,
    Takes.DEFICIENCIES: DeficienciesSerializer,
}


def view_of(transition: Transition) -> Callable[..., Any]:
    class Act(Within):
        serializer_class = _BODIES[transition.takes]

        @extend_schema(
            summary=transition.label,
            description=f"For {transition.actor.value}. {transition.consequence}",
            responses=MovedSerializer,
        )
        def post(self, request: Request, **kwargs: Any) -> Response:
            transitions.require_actor(transition, self.standing)
            transitions.act(transition.name, self.registration, by=self.user, **self.given())
            return Response(MovedSerializer(self.registration).data)

    return Act.as_view()
