"""Choosing one of MISO's planning years, on a page or in the API."""

from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.views import View
from rest_framework import serializers

from core import clock
from markets.miso.models import MARKET
from markets.models import PlanningYear


def every_year() -> QuerySet[PlanningYear]:
    return PlanningYear.objects.filter(market=MARKET)


class YearField(serializers.PrimaryKeyRelatedField[PlanningYear]):
    def __init__(self, **options: Any) -> None:
        super().__init__(queryset=every_year(), **options)


class OfOneYear(View):
    @cached_property
    def years(self) -> list[PlanningYear]:
        return list(every_year())

    @cached_property
    def year(self) -> PlanningYear:
        """The one asked for, or else the one that starts in this calendar year or soonest after."""
        if asked := self.request.GET.get("year"):
            found = [year for year in self.years if str(year.pk) == asked]
        else:
            found = [
                year for year in self.years if year.start_year >= clock.today().year
            ] or self.years[-1:]
        if not found:
            raise Http404
        return found[0]
