from functools import cached_property
from typing import Any

from django.contrib import messages
from django.forms import Form
from django.shortcuts import get_object_or_404

from registrations.forms import discussion as forms
from registrations.models import Deficiency, DocumentRequest
from registrations.operations import discussion
from registrations.views.base import DraftForm, OperatorForm, RegistrationForm


class Discussion(RegistrationForm):
    template_name = "registrations/discussion.html"
    form_class = forms.CommentForm
    title = "Discussion"

    def shown(self) -> bool:
        if self.request.method == "POST":
            discussion.require_voice(self.standing)
        return True

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"standing": self.standing}

    def perform(self, form: forms.CommentForm) -> str:
        discussion.comment(self.registration, by=self.user, **form.cleaned_data)
        return self.url("discussion")


class OneDeficiency(RegistrationForm):
    cancel_to = "discussion"

    @cached_property
    def deficiency(self) -> Deficiency:
        return get_object_or_404(self.standing.deficiencies(), pk=self.kwargs["pk"])

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = self.deficiency.text
        return super().get_context_data(**kwargs)


class AnswerDeficiency(OneDeficiency, DraftForm):
    form_class = forms.DeficiencyAnswerForm
    title = "Answer a deficiency"

    def get_initial(self) -> dict[str, Any]:
        return {"answer": self.deficiency.answer}

    def perform(self, form: Form) -> str:
        discussion.answer_deficiency(self.deficiency, by=self.user, **form.cleaned_data)
        return self.url("discussion")


class CloseDeficiency(OneDeficiency, OperatorForm):
    form_class = Form
    title = "Close a deficiency"
    button = "Close it"

    def perform(self, form: Form) -> str:
        discussion.close_deficiency(self.deficiency, by=self.user)
        return self.url("discussion")


class RequestDocuments(OperatorForm):
    cancel_to = "discussion"
    form_class = forms.RequestForm
    title = "Request more documents"
    intro = "The participant is told when the answer is due, and reminded as that day nears."
    button = "Send the request"

    def perform(self, form: Form) -> str:
        discussion.request_documents(self.registration, by=self.user, **form.cleaned_data)
        return self.url("discussion")


class AnswerRequest(RegistrationForm):
    cancel_to = "discussion"
    form_class = forms.RequestAnswerForm
    title = "Answer a request"
    button = "Send the answer"

    @cached_property
    def document_request(self) -> DocumentRequest:
        return get_object_or_404(self.standing.requests(), pk=self.kwargs["pk"])

    def shown(self) -> bool:
        self.require_submitter()
        self.intro = self.document_request.text
        return True

    def perform(self, form: Form) -> str:
        discussion.answer_request(self.document_request, by=self.user, **form.cleaned_data)
        messages.success(self.request, "The operator has your answer.")
        return self.url("discussion")
