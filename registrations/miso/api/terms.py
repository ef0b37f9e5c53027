from typing import Any

from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from registrations.api.base import REVISION, Listing, VersionField, Within
from registrations.api.shapes import seasons_field
from registrations.miso import sections
from registrations.miso.models import LseChange, SeasonTerms, Terms
from registrations.miso.operations import lse, terms
from registrations.miso.scope import InMiso
from rulebook.periods import Season


class SeasonTermsSerializer(serializers.ModelSerializer[SeasonTerms]):
    class Meta:
        model = SeasonTerms
        fields = ["interruptions", "contribution_mw", "requested_mw"]


class TermsSerializer(serializers.ModelSerializer[Terms]):
    name = serializers.CharField(max_length=120)
    seasons = seasons_field()
    by_season = serializers.DictField(
        child=SeasonTermsSerializer(), help_text="By season, such as summer."
    )
    version = VersionField()

    class Meta:
        model = Terms
        fields = [
            "name",
            "seasons",
            "by_arc",
            *(name for names in sections.FIELDS.values() for name in names),
            "by_season",
            "version",
        ]
        read_only_fields = ["by_arc"]

    def validate_by_season(self, given: dict[str, Any]) -> dict[str, Any]:
        if not set(given) <= set(Season):
            raise serializers.ValidationError(f"The seasons are {', '.join(Season)}.")
        return given


class TermsView(InMiso, Within):
    """What a revision says. For the participant and the operator; others read its answers."""

    serializer_class = TermsSerializer

    def shown(self) -> bool:
        return self.standing.sees_everything

    @extend_schema(parameters=[REVISION])
    def get(self, request: Request, **kwargs: Any) -> Response:
        return self.answer(self.case.terms)

    def patch(self, request: Request, **kwargs: Any) -> Response:
        """Change some of the draft's terms. The checks say what is still missing."""
        self.require_submitter()
        terms.change(self.registration, by=self.user, **self.given())
        return self.answer(Terms.objects.get(revision=self.registration.draft))


class LseChangeSerializer(serializers.ModelSerializer[LseChange]):
    class Meta:
        model = LseChange
        fields = ["id", "former", "lse", "effective_on", "reported_at"]
        read_only_fields = ["former", "reported_at"]


class LseChanges(InMiso, Listing):
    """Changes of LSE after accreditation. Reporting one tells MISO and both LSEs."""

    serializer_class = LseChangeSerializer

    def rows(self) -> Any:
        return self.revision.miso_lse_changes.all()

    def post(self, request: Request, **kwargs: Any) -> Response:
        self.require_submitter()
        return self.answer(
            lse.report_change(self.registration, by=self.user, **self.given()), created=True
        )
