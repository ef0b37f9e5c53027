from datetime import UTC, datetime
from typing import Any

from rest_framework import serializers

from core import exports
from metering.blocks.difference import FIGURES
from metering.models import Meter, SuspectReading, Version
from metering.reading import Direction, limits
from rulebook.periods import Period

EVER = Period(
    datetime(limits.FIRST_YEAR - 1, 1, 1, tzinfo=UTC),
    datetime(limits.LAST_YEAR + 2, 1, 1, tzinfo=UTC),
)


class PeriodQuery(serializers.Serializer[Any]):
    start = serializers.DateTimeField(required=False, help_text="Else from the first reading.")
    end = serializers.DateTimeField(required=False, help_text="Not included. Else to the last.")

    def validate(self, attrs: dict[str, Any]) -> dict[str, Any]:
        start, end = attrs.pop("start", EVER.start), attrs.pop("end", EVER.end)
        if end < start:
            raise serializers.ValidationError({"end": "It can't come before the start."})
        return attrs | {"period": Period(start, end)}


class ReadingsQuery(PeriodQuery):
    direction = serializers.ChoiceField(list(Direction), default=Direction.DELIVERED)


class DownloadQuery(PeriodQuery):
    file_format = serializers.ChoiceField(exports.FORMATS, default="csv")


class MeterSerializer(serializers.ModelSerializer[Meter]):
    """The figures are of the energy delivered, and null for a meter with none."""

    first_start = serializers.DateTimeField(allow_null=True)
    last_end = serializers.DateTimeField(allow_null=True)
    readings = serializers.IntegerField(allow_null=True)
    estimated = serializers.IntegerField(allow_null=True)
    in_advance = serializers.IntegerField(
        allow_null=True, help_text="Readings that were dated in the future when uploaded."
    )
    total_kwh = serializers.FloatField(allow_null=True)
    peak_mw = serializers.FloatField(allow_null=True)

    class Meta:
        model = Meter
        fields = [
            *("id", "organisation", "number", "site", "first_start", "last_end", "readings"),
            *("estimated", "in_advance", "total_kwh", "peak_mw"),
        ]


class MeterPeriodSerializer(serializers.Serializer[Any]):
    start = serializers.DateTimeField()
    end = serializers.DateTimeField()


class MeterReadingSerializer(MeterPeriodSerializer):
    mw = serializers.FloatField(help_text="The mean demand from the start to the end.")
    estimated = serializers.BooleanField()


class MeterCoverageSerializer(serializers.Serializer[Any]):
    season = serializers.CharField()
    start = serializers.DateTimeField(source="period.start")
    end = serializers.DateTimeField(source="period.end")
    share = serializers.FloatField(help_text="Of the season's hours, from 0 to 1.")


class MeterVersionSerializer(serializers.ModelSerializer[Version]):
    class Meta:
        model = Version
        fields = ["number", "upload", "created_at", "start", "end", *FIGURES]


class SuspectReadingSerializer(serializers.ModelSerializer[SuspectReading]):
    class Meta:
        model = SuspectReading
        fields = ["start", "direction", "value", "reason", "upload"]
