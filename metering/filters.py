"""Filters that the pages and the API share."""

from collections.abc import Mapping
from typing import Any

import django_filters as filters
from django import forms
from django.db.models import Q, QuerySet

from metering import queries
from metering.models import FileMeter, Meter, Upload
from participants.models import User


class MeterFilter(filters.FilterSet):
    search = filters.CharFilter(label="Meter, site or organisation", method="named")
    has_readings = filters.BooleanFilter(
        label="Readings",
        widget=forms.Select(choices=[("", "Any"), ("true", "Has some"), ("false", "Has none yet")]),
        method="with_readings",
    )

    @classmethod
    def meters_for(cls, user: User, asked: Mapping[str, Any]) -> QuerySet[Meter]:
        """A filter would make counting them all a waste."""
        is_filtered = any(asked.get(name) for name in cls.base_filters)
        meters = queries.meters_visible_to if is_filtered else queries.meters_listed_for
        return queries.with_summaries(meters(user))

    def named(self, meters: QuerySet[Meter], name: str, text: str) -> QuerySet[Meter]:
        return meters.filter(
            Q(number__icontains=text)
            | Q(site__icontains=text)
            | Q(organisation__name__icontains=text)
        )

    def with_readings(self, meters: QuerySet[Meter], name: str, wanted: bool) -> QuerySet[Meter]:
        return meters.filter(queries.has_readings() if wanted else ~queries.has_readings())


class UploadFilter(filters.FilterSet):
    name = filters.CharFilter(label="File name", lookup_expr="icontains")
    status = filters.ChoiceFilter(
        label="Status", choices=Upload.State.choices, empty_label="Any", method="with_status"
    )

    def with_status(self, uploads: QuerySet[Upload], name: str, status: str) -> QuerySet[Upload]:
        return queries.with_status(uploads, status)


class FileMeterFilter(filters.FilterSet):
    name = filters.CharFilter(label="Meter in the file", lookup_expr="icontains")
    match = filters.ChoiceFilter(choices=FileMeter.Match.choices, empty_label="Any")
