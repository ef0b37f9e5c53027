from collections.abc import Sequence
from functools import cached_property

from django.shortcuts import get_object_or_404
from django.views.generic import TemplateView

from core.charts import LoadChart
from core.models import Calculation
from registrations.models import Figure
from registrations.views.base import RegistrationPage
from rulebook import catalogue
from rulebook.rule import Rule


class FigurePage(RegistrationPage, TemplateView):
    """One figure, down to its steps, its readings and its clause."""

    template_name = "registrations/figure.html"

    @cached_property
    def figure(self) -> Figure:
        bulky = (f"calculation__{name}" for name in Calculation.BY_METER)
        return get_object_or_404(self.standing.figures().defer(*bulky), pk=self.kwargs["pk"])

    def shown(self) -> bool:
        self.title = str(self.figure)
        return True

    def rule(self) -> Rule:
        return catalogue.get(self.figure.calculation.rule)

    def charts(self) -> Sequence[LoadChart]:
        draw = self.programme.charts.get(self.figure.key)
        return draw(self.figure) if draw and self.draws else []

    def has_charts(self) -> bool:
        return self.figure.key in self.programme.charts

    def neighbours(self) -> list[Figure]:
        """The season's other figures, which this one was made from or goes into."""
        same_season = self.figure.assessment.figures.filter(season=self.figure.season)
        return list(same_season.exclude(pk=self.figure.pk))
