"""What a client sends about an upload."""

from typing import Any

from rest_framework import serializers

from metering import zones
from metering.models import Upload
from metering.models.meter import NUMBER_LENGTH
from metering.reading import Role, Stamps, Unit
from participants.api.fields import OwnOrganisationField

OPTIONAL: dict[str, Any] = {"required": False, "allow_null": True}


class SettingsSerializer(serializers.Serializer[Any]):
    unit = serializers.ChoiceField([unit.value for unit in Unit], **OPTIONAL)
    timezone = serializers.CharField(help_text="An IANA name, such as Etc/GMT+5.", **OPTIONAL)
    stamps = serializers.ChoiceField(
        [edge.value for edge in Stamps], help_text="Which edge a time marks.", **OPTIONAL
    )
    day_first = serializers.BooleanField(**OPTIONAL)
    decimal_comma = serializers.BooleanField(**OPTIONAL)
    standard_time = serializers.BooleanField(
        help_text="Whether local times ignore daylight saving.", **OPTIONAL
    )

    def validate_timezone(self, name: str | None) -> str | None:
        if name and name not in zones.names():
            raise serializers.ValidationError("Give an IANA name, such as America/Chicago.")
        return name


class NewUploadSerializer(SettingsSerializer, serializers.ModelSerializer[Upload]):
    organisation = OwnOrganisationField()
    file = serializers.FileField()

    class Meta:
        model = Upload
        fields = ["organisation", "file", *SettingsSerializer().fields]


class AnswersSerializer(SettingsSerializer):
    roles = serializers.DictField(
        child=serializers.ChoiceField([role.value for role in Role]),
        required=False,
        help_text="What columns hold, by their `index` in the preview's `understanding`.",
    )

    def validate_roles(self, roles: dict[str, str]) -> dict[str, str]:
        if not all(index.isdecimal() and len(index) < 6 for index in roles):
            raise serializers.ValidationError("Each key is a column's index, counted from 0.")
        return roles


class MatchesSerializer(serializers.Serializer[Any]):
    matches = serializers.DictField(
        child=serializers.CharField(max_length=NUMBER_LENGTH, allow_null=True, allow_blank=True),
        default=dict,
        help_text="For a meter's name in the file: your meter's number, null to skip it, or an "
        "empty string to take an earlier choice back.",
    )
    skip_unmatched = serializers.BooleanField(
        help_text="Skip the meters that aren't yours, rather than add them.", **OPTIONAL
    )


class ConfirmationSerializer(serializers.Serializer[Any]):
    preview = serializers.IntegerField(help_text="As it was in the preview that you saw.")
