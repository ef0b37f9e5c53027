"""What every API route shares: paging, and errors in one shape."""

from typing import Any

from django.core.exceptions import ValidationError
from django.db.models import TextField
from django.db.models.functions import Cast
from rest_framework import exceptions, pagination, serializers, status, views
from rest_framework.response import Response

from core import jobs
from core.errors import Conflict, Refused, Throttled
from core.models import Calculation, HistoryEntry, Job
from core.renderers import Verbatim


class Pagination(pagination.PageNumberPagination):
    page_size = 100
    page_size_query_param = "page_size"
    max_page_size = 1000


def exception_handler(error: Exception, context: dict[str, Any]) -> Response | None:
    if isinstance(error, Throttled):
        error = exceptions.Throttled(wait=60 * error.minutes)
    if isinstance(error, Refused):
        conflict = isinstance(error, Conflict)
        return Response(
            {"detail": error.message, "problems": error.problems},
            status.HTTP_409_CONFLICT if conflict else status.HTTP_400_BAD_REQUEST,
        )
    if isinstance(error, ValidationError):
        error = exceptions.ValidationError(serializers.as_serializer_error(error))
    return views.exception_handler(error, context)


def valid(
    serializer: type[serializers.Serializer[Any]], data: Any, **context: object
) -> dict[str, Any]:
    checked = serializer(data=data, context=context)
    checked.is_valid(raise_exception=True)
    return dict(checked.validated_data)


class DollarField(serializers.DecimalField):
    """Money is a string with two decimals, so that no client rounds it."""

    def __init__(self, **options: Any) -> None:
        super().__init__(max_digits=16, decimal_places=2, coerce_to_string=True, **options)


class JobSerializer(serializers.ModelSerializer[Job]):
    percent_done = serializers.SerializerMethodField()

    class Meta:
        model = Job
        fields = ["state", "percent_done", "error"]

    def get_percent_done(self, job: Job) -> int:
        return jobs.percent_done(job)


class StepSerializer(serializers.Serializer[Any]):
    label = serializers.CharField()  # type: ignore[assignment]
    value = serializers.CharField()
    source = serializers.CharField()  # type: ignore[assignment]


class CalculationSerializer(serializers.ModelSerializer[Calculation]):
    steps = StepSerializer(many=True)

    class Meta:
        model = Calculation
        fields = [
            "id",
            "rule",
            "rule_version",
            "inputs",
            "parameters",
            "readings",
            "steps",
            "result",
            "unconfirmed",
        ]


def unparsed_calculation(pk: int) -> Calculation:
    """Only for `CalculationSerializer`. What names each meter is left as PostgreSQL wrote it."""
    texts = {f"{name}_json": Cast(name, TextField()) for name in Calculation.BY_METER}
    calculation = Calculation.objects.defer(*Calculation.BY_METER).annotate(**texts).get(pk=pk)
    for name in Calculation.BY_METER:
        setattr(calculation, name, Verbatim(getattr(calculation, f"{name}_json")))
    return calculation


class HistoryEntrySerializer(serializers.ModelSerializer[HistoryEntry]):
    actor = serializers.CharField(source="actor_name")

    class Meta:
        model = HistoryEntry
        fields = ["at", "actor", "action", "summary", "subject", "about"]
