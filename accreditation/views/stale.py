"""The operator's pages for figures that have gone stale."""

from collections.abc import Sequence
from functools import cached_property
from typing import Any

from django import forms
from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.urls import reverse

from accreditation import operations, queries
from accreditation.models import Rework
from accreditation.views.base import ForTheOperator
from core.pages import OperationView
from core.users import signed_in
from markets.models import PlanningYear
from registrations.forms.base import offer
from registrations.models import Assessment


class ApplyForm(forms.Form):
    comparisons = forms.ModelMultipleChoiceField(
        Assessment.objects.none(),
        label="Figures",
        error_messages={
            "required": "Tick at least one.",
            "invalid_choice": "Some have moved again. Look at them afresh.",
        },
    )
    reason = forms.CharField(
        max_length=2000, help_text="It is recorded in each registration's history."
    )


class StaleFigures(ForTheOperator, OperationView):
    template_name = "accreditation/stale.html"
    title = "Stale figures"
    form_class = ApplyForm
    per_page = 200

    @cached_property
    def stale(self) -> Sequence[queries.Stale]:
        return queries.stale_for(signed_in(self.request))

    @cached_property
    def page(self) -> Page[queries.Stale]:
        return Paginator(self.stale, self.per_page).get_page(self.request.GET.get("page"))

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        if form.is_bound:
            offered = [each.comparison.pk for each in self.stale]
            form.fields["comparisons"].queryset = Assessment.objects.filter(pk__in=offered)
        return form

    def perform(self, form: ApplyForm) -> str:
        operations.apply_figures(by=signed_in(self.request), **form.cleaned_data)
        messages.success(
            self.request, "The new figures are in force, and the participants have been told."
        )
        return reverse("stale-figures")


class ReworkForm(forms.Form):
    planning_year = forms.ModelChoiceField(PlanningYear.objects.none())


class Reworks(ForTheOperator, OperationView):
    template_name = "accreditation/reworks.html"
    title = "Work a year out again"
    form_class = ReworkForm

    @cached_property
    def reworks(self) -> list[Rework]:
        return list(queries.reworks_visible_to(signed_in(self.request))[:10])

    def running(self) -> bool:
        return not all(rework.finished for rework in self.reworks)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        offer(form.fields["planning_year"], queries.years_run_by(signed_in(self.request)).reverse())
        return form

    def perform(self, form: ReworkForm) -> str:
        operations.start_rework(by=signed_in(self.request), **form.cleaned_data)
        return reverse("reworks")
