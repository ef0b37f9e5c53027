"""Answering, matching, confirming and discarding."""

from functools import cached_property
from typing import Any

from django.contrib import messages
from django.core.paginator import Page, Paginator
from django.db.models import QuerySet
from django.forms import BaseForm, Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect

from core.pages import OperationView
from core.users import signed_in
from metering import forms, operations, queries
from metering.models import FileMeter, Meter
from metering.views.upload import UploadPage
from participants.queries import Ability, require

ROWS_PER_PAGE = 100
MOST_SUGGESTIONS = 2000


class Decision(UploadPage, OperationView):
    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        require(signed_in(request), Ability.SUBMIT, self.upload.organisation)
        return super().dispatch(request, *args, **kwargs)

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        return super().get_context_data(upload=self.upload, **kwargs)


class Answer(Decision):
    template_name = "metering/answers.html"
    form_class = forms.AnswersForm
    title = "Correct how the file is read"

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"upload": self.upload}

    def perform(self, form: forms.AnswersForm) -> str:
        user = signed_in(self.request)
        return operations.answer(self.upload, by=user, answers=form.answers()).get_absolute_url()


class Match(Decision):
    template_name = "metering/matches.html"
    form_class = forms.MatchesForm
    title = "Match the file's meters to yours"

    @cached_property
    def page(self) -> "Page[FileMeter]":
        rows = Paginator(queries.to_be_matched(self.upload), ROWS_PER_PAGE)
        return rows.get_page(self.request.GET.get("page"))

    def own_meters(self) -> QuerySet[Meter]:
        return queries.candidates_for_matching(self.upload.organisation)[:MOST_SUGGESTIONS]

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"upload": self.upload, "rows": self.page}

    def perform(self, form: forms.MatchesForm) -> str:
        if not form.has_changed():
            return self.upload.get_absolute_url()
        return operations.match(
            self.upload,
            by=signed_in(self.request),
            matches=form.matches(),
            skip_unmatched=form.cleaned_data["skip_unmatched"],
        ).get_absolute_url()


class Button(Decision):
    """A button of the upload's page, which is also where a refusal is shown."""

    http_method_names = ["post"]

    def form_invalid(self, form: BaseForm) -> HttpResponse:
        reasons = (str(error) for errors in form.errors.values() for error in errors)
        messages.error(self.request, " ".join(reasons))
        return redirect(self.upload)


class Confirm(Button):
    form_class = forms.ConfirmForm

    def perform(self, form: forms.ConfirmForm) -> str:
        user, preview = signed_in(self.request), form.cleaned_data["preview"]
        return operations.confirm(self.upload, by=user, preview=preview).get_absolute_url()


class Discard(Button):
    form_class = Form

    def perform(self, form: Form) -> str:
        return operations.discard(self.upload, by=signed_in(self.request)).get_absolute_url()
