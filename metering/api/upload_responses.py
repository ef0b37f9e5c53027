"""What a client is told about an upload."""

from typing import Any

from drf_spectacular.utils import extend_schema_field
from rest_framework import serializers

from core.rest import JobSerializer
from metering import queries
from metering.api.upload_requests import AnswersSerializer
from metering.blocks.difference import FIGURES
from metering.models import FileMeter, Upload


class QuestionSerializer(serializers.Serializer[Any]):
    field = serializers.CharField(help_text="The answer that settles it.")
    prompt = serializers.CharField()
    choices = serializers.JSONField(help_text="Pairs of a value and its label.")


class UploadTotalsSerializer(serializers.Serializer[Any]):
    meters = serializers.IntegerField()
    start = serializers.DateTimeField(allow_null=True)
    end = serializers.DateTimeField(allow_null=True)
    readings = serializers.IntegerField()
    missing = serializers.IntegerField()
    total_kwh = serializers.FloatField()
    export_kwh = serializers.FloatField()
    peak_mw = serializers.FloatField(allow_null=True)
    added = serializers.IntegerField()
    changed = serializers.IntegerField()
    unchanged = serializers.IntegerField()
    removed = serializers.IntegerField()
    before_kwh = serializers.FloatField()
    after_kwh = serializers.FloatField()


class ChangedReadingSerializer(serializers.Serializer[Any]):
    meter = serializers.CharField()
    start = serializers.DateTimeField()
    before_mw = serializers.FloatField()
    after_mw = serializers.FloatField(allow_null=True)


class SeasonShareSerializer(serializers.Serializer[Any]):
    season = serializers.CharField()
    share = serializers.FloatField(help_text="Of the season's hours, from 0 to 1.")


class UploadSerializer(serializers.ModelSerializer[Upload]):
    uploaded_by = serializers.CharField(source="uploaded_by.name")
    status = serializers.ChoiceField(Upload.State.choices)
    job = JobSerializer(allow_null=True)
    error = serializers.CharField(source="problem")
    questions = QuestionSerializer(many=True)
    warnings = serializers.ListField(child=serializers.CharField())

    class Meta:
        model = Upload
        fields = [
            *("id", "organisation", "name", "size_bytes", "sha256", "uploaded_by", "uploaded_at"),
            *("status", "job", "error", "questions", "warnings"),
            *("stored_at", "same_as", "corrects"),
        ]


class UploadPreviewSerializer(serializers.ModelSerializer[Upload]):
    answers = AnswersSerializer()
    totals = serializers.SerializerMethodField()
    examples = ChangedReadingSerializer(many=True, source="changed_readings")
    coverage = SeasonShareSerializer(many=True)

    class Meta:
        model = Upload
        fields = [
            *("preview", "outdated", "understanding", "answers", "remembered_from"),
            *("totals", "examples", "coverage"),
        ]

    @extend_schema_field(UploadTotalsSerializer)
    def get_totals(self, upload: Upload) -> Any:
        return UploadTotalsSerializer(queries.totals_of(upload)).data


class FileMeterSerializer(serializers.ModelSerializer[FileMeter]):
    class Meta:
        model = FileMeter
        fields = [
            *("name", "named", "match", "number", "meter", "start", "end", "interval_minutes"),
            *("readings", "missing", "total_kwh", "export_kwh", "peak_mw", *FIGURES),
        ]
