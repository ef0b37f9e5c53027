from datetime import date, datetime
from typing import Any

from rest_framework import serializers

from testing.miso.models import DeferralNotice
from testing.miso.models.test import MOST_DEGREES, validate_moment

TEST_FIELDS = [
    "id",
    "start",
    "end",
    "asset_starts",
    "asset_ends",
    "left_out",
    "took_part",
    "all_curtailed",
    "extra_load_mw",
    "protected_load_mw",
    "measured_from",
    "mw_per_degree",
    "temperatures",
    "enrolled_units",
    "custom_baseline_mw",
]


class MomentField(serializers.DateTimeField):
    def enforce_timezone(self, value: datetime) -> datetime:
        # Validators run too late: placing the year 9999 in a zone overflows.
        validate_moment(value)
        return super().enforce_timezone(value)


class TestRecordSerializer(serializers.ModelSerializer[Any]):
    start = MomentField(help_text="When the reading at full load begins.")
    end = MomentField(help_text="When the first reading at the reduced load begins.")
    asset_starts = serializers.DictField(
        child=MomentField(),
        required=False,
        help_text="By meter number, where an asset's own differs.",
    )
    asset_ends = serializers.DictField(
        child=MomentField(),
        required=False,
        help_text="The same. Only for a firm service level.",
    )
    left_out = serializers.ListField(
        child=serializers.CharField(),
        required=False,
        write_only=True,
        help_text="The meters that took no part.",
    )
    took_part = serializers.ListField(child=serializers.CharField(), read_only=True)
    all_curtailed = serializers.BooleanField(
        required=False,
        write_only=True,
        help_text="States that all the registered equipment was curtailed.",
    )
    temperatures = serializers.DictField(
        child=serializers.FloatField(min_value=-MOST_DEGREES, max_value=MOST_DEGREES),
        required=False,
    )

    def validate_temperatures(self, given: dict[str, float]) -> dict[str, float]:
        try:
            return {date.fromisoformat(day).isoformat(): degrees for day, degrees in given.items()}
        except ValueError:
            raise serializers.ValidationError("Give them by day, such as 2026-07-14.") from None


class DeferralNoticeSerializer(serializers.ModelSerializer[DeferralNotice]):
    class Meta:
        model = DeferralNotice
        fields = [*DeferralNotice.STATED, "given_at"]
        read_only_fields = ["given_at"]
