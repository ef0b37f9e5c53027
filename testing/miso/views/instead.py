"""What stands in for a test, and what the operator decides by hand."""

from functools import cached_property
from typing import Any

from django.forms import Form
from django.http import Http404
from django.shortcuts import get_object_or_404

from registrations.views.base import OperatorForm
from testing.miso import questions
from testing.miso.forms import route as forms
from testing.miso.models import DeclaredInstruction, DeferralNotice, PerformanceRecord
from testing.miso.operations import deferring, determining, waivers
from testing.miso.scope import InTesting
from testing.miso.views.base import TestingForm


class Declare(TestingForm):
    form_class = forms.DeclarationForm
    title = "Declare a Scheduling Instruction"
    intro = (
        "Declare every one from before the resource was accredited here, met or not. The "
        "operator's record covers the rest."
    )

    def perform(self, form: Form) -> str:
        waivers.declare(self.registration, by=self.user, **form.cleaned_data)
        return self.url("miso-test")


class Retract(TestingForm):
    form_class = Form
    title = button = "Remove the declared instruction"

    @cached_property
    def instruction(self) -> DeclaredInstruction:
        return get_object_or_404(self.revision.miso_instructions, pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = str(self.instruction)
        return super().get_context_data(**kwargs)

    def perform(self, form: Form) -> str:
        waivers.retract(self.instruction, by=self.user)
        return self.url("miso-test")


class GiveNotice(TestingForm):
    form_class = forms.NoticeForm
    title = "Demand Resource Deferral Notice"
    intro = (
        "It must come from an officer of the company. The operator gets it at once, even while "
        "the registration is a draft."
    )
    button = "Give the notice"

    def get_initial(self) -> dict[str, Any]:
        if notice := self.evidence.demonstration.notice:
            return {name: getattr(notice, name) for name in DeferralNotice.STATED}
        company = self.registration.organisation
        return {
            "company_name": company.name,
            "nerc_id": company.nerc_id,
            "resource_name": self.revision.name,
            "lba": self.case.terms.lba,
        }

    def perform(self, form: Form) -> str:
        deferring.give_notice(self.registration, by=self.user, **form.cleaned_data)
        return self.url("miso-test")


class RecordPerformance(InTesting, OperatorForm):
    form_class = forms.PerformanceForm
    title = "Record past performance"
    intro = (
        "It stays with the resource from year to year, and decides whether it can waive its test."
    )
    cancel_to = "miso-test"

    def perform(self, form: Form) -> str:
        waivers.record_performance(self.registration, by=self.user, **form.cleaned_data)
        return self.url("miso-test")


class StrikePerformance(InTesting, OperatorForm):
    form_class = Form
    title = button = "Strike the entry from the record"
    cancel_to = "miso-test"

    @cached_property
    def record(self) -> PerformanceRecord:
        return get_object_or_404(self.registration.resource.miso_performance, pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = f"{self.record}. {self.record.get_kind_display()}."
        return super().get_context_data(**kwargs)

    def perform(self, form: Form) -> str:
        waivers.strike_performance(self.registration, self.record, by=self.user)
        return self.url("miso-test")


class Determine(InTesting, OperatorForm):
    form_class = forms.DeterminationForm
    button = "Record the determination"
    cancel_to = "miso-test"

    @cached_property
    def question(self) -> questions.Question:
        for question, _ in questions.of(self.case):
            if question.subject == self.kwargs["subject"]:
                return question
        raise Http404

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.title = self.question.title
        self.intro = f"{self.question.detail} ({self.question.clause})"
        return super().get_context_data(**kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"figure": self.question.figure}

    def perform(self, form: Form) -> str:
        determining.determine(
            self.registration, by=self.user, subject=self.question.subject, **form.cleaned_data
        )
        return self.url("miso-test")
