from functools import cached_property
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse

from registrations import guards, workflow
from registrations.forms.transition import TransitionForm
from registrations.models import Review
from registrations.operations import transitions
from registrations.views.base import RegistrationForm
from registrations.views.overview import Summarised


class Act(Summarised, RegistrationForm):
    """Any transition of the workflow's table."""

    template_name = "registrations/transition.html"
    form_class = TransitionForm

    @cached_property
    def transition(self) -> workflow.Transition:
        if self.kwargs["name"] not in workflow.TRANSITIONS:
            raise Http404
        return workflow.TRANSITIONS[self.kwargs["name"]]

    def shown(self) -> bool:
        transitions.require_actor(self.transition, self.standing)
        self.title = self.button = self.transition.label
        return "revision" not in self.request.GET

    def get(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponse:
        if not self.transition.open_to(self.standing):
            messages.warning(request, f"“{self.transition.label}” isn't possible now.")
            return redirect(self.registration)
        return super().get(request, *args, **kwargs)

    def get_form_kwargs(self) -> dict[str, Any]:
        asked = {"transition": self.transition, "certification": self.programme.certification}
        return super().get_form_kwargs() | asked

    def obstacles(self) -> list[str]:
        possible = self.transition.open_to(self.standing)
        return self.transition.obstacles(self.registration) if possible else []

    def unverified(self) -> list[Review]:
        return guards.unverified(self.registration)

    def perform(self, form: TransitionForm) -> str:
        transitions.act(self.transition.name, self.registration, by=self.user, **form.cleaned_data)
        status = self.registration.get_status_display().lower()
        messages.success(self.request, f"{self.registration} is now {status}.")
        still_visible = self.transition.actor is not workflow.Actor.VERIFIER
        return self.registration.get_absolute_url() if still_visible else reverse("queue")
