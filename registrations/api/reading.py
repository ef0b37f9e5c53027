"""What a revision says, and what has been worked out from it."""

from collections.abc import Sequence
from typing import Any

from django.shortcuts import get_object_or_404
from drf_spectacular.utils import extend_schema
from rest_framework import serializers, viewsets
from rest_framework.request import Request
from rest_framework.response import Response

from core.rest import HistoryEntrySerializer, unparsed_calculation
from registrations import changes, programmes, seasonal_coverage, summary
from registrations.api import shapes
from registrations.api.assets import AssetSerializer
from registrations.api.base import Listing
from registrations.findings import by_clause


class Revisions(Listing):
    """Newest first, each with its reviews and the state of its figures."""

    serializer_class = shapes.RevisionSerializer

    def rows(self) -> Sequence[Any]:
        return list(
            self.standing.revisions()
            .select_related("registration", "assessment__job")
            .defer("assessment__readings")
            .prefetch_related("reviews__organisation")
        )


class Checks(Listing):
    """Every requirement, passed or failed. For the participant and the operator."""

    serializer_class = shapes.FindingSerializer

    def shown(self) -> bool:
        return self.standing.sees_everything

    def rows(self) -> Sequence[Any]:
        return by_clause(self.findings)


class Answers(Listing):
    """What it says, in words, section by section."""

    serializer_class = shapes.AnsweredSectionSerializer

    def rows(self) -> Sequence[Any]:
        return summary.sections(self.case, self.standing)


class AssetCoverageSerializer(serializers.Serializer[Any]):
    asset = serializers.IntegerField(source="asset_id")
    meter_number = serializers.CharField()
    shares = serializers.DictField(child=serializers.FloatField(), help_text="By season.")


class Coverage(Listing):
    """The share of each season's hours that each asset has readings for, least first."""

    serializer_class = AssetCoverageSerializer

    def shown(self) -> bool:
        return self.standing.sees_readings

    def rows(self) -> Sequence[Any]:
        return seasonal_coverage.by_asset(self.case)


class ChangedAnswers(Listing):
    """Since the revision before, or since last year for a renewal's first."""

    serializer_class = shapes.ChangedAnswerSerializer

    def rows(self) -> Sequence[Any]:
        if self.earlier is None:
            return []
        return summary.changed_answers(
            self.case, self.standing, since=programmes.case_of(self.earlier)
        )


class AssetChangeSerializer(serializers.Serializer[Any]):
    kind = serializers.CharField(help_text="added, removed or changed")
    asset = AssetSerializer()
    differences = serializers.ListField(child=serializers.CharField())


class ChangedAssets(Listing):
    """Since the revision before, or since last year for a renewal's first."""

    serializer_class = AssetChangeSerializer

    def rows(self) -> Sequence[Any]:
        return (
            changes.asset_by_asset(
                self.revision, since=self.earlier, columns=self.programme.asset_fields
            )
            if self.earlier
            else []
        )


class History(Listing):
    """Who did what and when, newest first."""

    serializer_class = HistoryEntrySerializer

    def rows(self) -> Any:
        return self.standing.history()


class FigureViewSet(viewsets.ViewSetMixin, Listing):
    """A revision's figures. Each opens to its stored calculation."""

    serializer_class = shapes.FigureSerializer

    def rows(self) -> Sequence[Any]:
        return summary.figures(self.case, self.standing)

    @extend_schema(responses=shapes.FigureDetailSerializer)
    def retrieve(self, request: Request, pk: int, **kwargs: Any) -> Response:
        figure = get_object_or_404(
            self.standing.figures().select_related(None).select_related("assessment"), pk=pk
        )
        figure.calculation = unparsed_calculation(figure.calculation_id)
        return Response(shapes.FigureDetailSerializer(figure).data)
