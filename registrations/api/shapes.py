"""How a registration and its revisions read in JSON."""

from datetime import date
from typing import Any

from rest_framework import serializers

from core.rest import CalculationSerializer, JobSerializer
from core.users import signed_in
from registrations import programmes, workflow
from registrations.findings import Severity
from registrations.models import SEASON_CHOICES, Assessment, Figure, Registration, Review, Revision
from registrations.standing import Standing


def seasons_field(**options: Any) -> serializers.ListField:
    return serializers.ListField(child=serializers.ChoiceField(SEASON_CHOICES), **options)


class RegistrationSerializer(serializers.ModelSerializer[Registration]):
    organisation = serializers.IntegerField(source="organisation_id")
    organisation_name = serializers.CharField(source="organisation.name")
    programme = serializers.CharField(source="resource.programme")
    unique_name = serializers.CharField(source="resource.unique_name")
    planning_year_name = serializers.CharField(source="planning_year")
    seasons = seasons_field()
    capacity_mw = serializers.FloatField(allow_null=True, help_text="In its best season.")

    class Meta:
        model = Registration
        fields = [
            "id", "resource", "name", "unique_name", "organisation", "organisation_name",
            "programme", "planning_year", "planning_year_name", "status", "version", "seasons",
            "capacity_mw",
        ]  # fmt: skip


class RegistrationDetailSerializer(RegistrationSerializer):
    renews = serializers.IntegerField(source="renews.registration_id", allow_null=True)
    in_force = serializers.IntegerField(
        source="in_force.number", allow_null=True, help_text="The accredited revision's number."
    )
    due_on = serializers.SerializerMethodField(help_text="The last day to submit your draft.")
    stops_on = serializers.SerializerMethodField(help_text="The effective stop date.")
    actions = serializers.SerializerMethodField(help_text="The transitions that are open to you.")

    class Meta(RegistrationSerializer.Meta):
        fields = [
            *RegistrationSerializer.Meta.fields,
            "renews",
            "in_force",
            "due_on",
            "stops_on",
            "actions",
        ]

    def get_due_on(self, registration: Registration) -> date | None:
        if registration.draft and not registration.ended and self._standing(registration).is_owner:
            return programmes.of(registration).due_on(programmes.case_of(registration.draft))
        return None

    def get_stops_on(self, registration: Registration) -> date:
        return programmes.stop_date(
            registration.in_force or self._standing(registration).latest_revision()
        )

    def get_actions(self, registration: Registration) -> list[str]:
        return [transition.name for transition in workflow.open_to(self._standing(registration))]

    def _standing(self, registration: Registration) -> Standing:
        return Standing(signed_in(self.context["request"]), registration)


class AssessmentSerializer(serializers.ModelSerializer[Assessment]):
    job = JobSerializer(allow_null=True)

    class Meta:
        model = Assessment
        fields = ["finished", "stale", "capacity_mw", "job"]


class ReviewSerializer(serializers.ModelSerializer[Review]):
    organisation_name = serializers.CharField(source="organisation.name")
    waiting = serializers.BooleanField()
    overdue = serializers.BooleanField()

    class Meta:
        model = Review
        fields = [
            "id", "organisation", "organisation_name", "role", "duty", "started_at", "due_on",
            "waiting", "overdue", "outcome", "note", "answered_at",
        ]  # fmt: skip


class RevisionSerializer(serializers.ModelSerializer[Revision]):
    assessment = AssessmentSerializer()
    reviews = ReviewSerializer(many=True)

    class Meta:
        model = Revision
        fields = [
            "number",
            "name",
            "seasons",
            "is_amendment",
            "submitted_at",
            "dated_at",
            "assessment",
            "reviews",
        ]


class FigureSerializer(serializers.ModelSerializer[Figure]):
    stale = serializers.BooleanField(source="assessment.stale")

    class Meta:
        model = Figure
        fields = ["id", "key", "label", "season", "mw", "stale"]


class FigureDetailSerializer(FigureSerializer):
    calculation = CalculationSerializer()

    class Meta(FigureSerializer.Meta):
        fields = [*FigureSerializer.Meta.fields, "calculation"]


class FindingSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    requirement = serializers.CharField()
    clause = serializers.CharField()
    section = serializers.CharField(help_text="The task where it is put right. Empty if none.")
    severity = serializers.ChoiceField([each.value for each in Severity])
    message = serializers.CharField()


class AnswerSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.CharField()


class AnsweredSectionSerializer(serializers.Serializer[Any]):
    key = serializers.CharField()
    title = serializers.CharField()
    answers = AnswerSerializer(many=True)


class ChangedAnswerSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    was = serializers.CharField()
    now = serializers.CharField()
