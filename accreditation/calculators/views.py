from functools import cached_property
from typing import Any

from django.http import HttpResponse
from django.views.generic import FormView, TemplateView

from accreditation.calculators import running
from accreditation.calculators.forms import CalculatorForm
from core.errors import Refused
from core.pages import show_error
from core.users import signed_in
from rulebook import catalogue
from rulebook.rule import Rule


class Calculators(TemplateView):
    template_name = "accreditation/calculators.html"
    title = "Calculators"

    def rules(self) -> list[Rule]:
        return sorted(catalogue.rules().values(), key=lambda rule: rule.title)


class Calculator(FormView[CalculatorForm]):
    template_name = "accreditation/calculator.html"
    form_class = CalculatorForm

    @cached_property
    def rule(self) -> Rule:
        return running.rule_named(self.kwargs["name"])

    @property
    def title(self) -> str:
        return self.rule.title

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"rule": self.rule, "user": signed_in(self.request)}

    def form_valid(self, form: CalculatorForm) -> HttpResponse:
        outcome = None
        try:
            outcome = running.run(
                self.rule, form.inputs(), meters=form.cleaned_data.get("meters", [])
            )
        except Refused as refusal:
            show_error(form, refusal)
        return self.render_to_response(self.get_context_data(form=form, outcome=outcome))
