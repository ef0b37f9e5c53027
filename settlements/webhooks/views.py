from typing import Any

from django import forms
from django.contrib import messages
from django.db.models import QuerySet
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.views.decorators.http import require_POST

from core.errors import Refused
from core.pages import OperationView
from core.users import signed_in
from participants.models import Organisation
from participants.queries import Ability, organisations_of
from registrations.forms.base import offer
from settlements import queries
from settlements.models import Delivery, Webhook
from settlements.webhooks import operations


class WebhookForm(forms.Form):
    organisation = forms.ModelChoiceField(Organisation.objects.none())
    url = forms.CharField(
        label="Address", max_length=500, help_text="It must be https, on the public internet."
    )


class Webhooks(OperationView):
    template_name = "settlements/webhooks.html"
    title = "Webhooks"
    form_class = WebhookForm

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        if not queries.manages_one(signed_in(request)):
            raise Http404
        return super().dispatch(request, *args, **kwargs)

    def get_form(self, form_class: Any = None) -> Any:
        form = super().get_form()
        offer(
            form.fields["organisation"], organisations_of(signed_in(self.request), Ability.MANAGE)
        )
        return form

    def webhooks(self) -> QuerySet[Webhook]:
        return queries.webhooks_visible_to(signed_in(self.request))

    def deliveries(self) -> QuerySet[Delivery]:
        return queries.deliveries_visible_to(signed_in(self.request))[:30]

    def perform(self, form: WebhookForm) -> str:
        operations.add(by=signed_in(self.request), **form.cleaned_data)
        return reverse("webhooks")


@require_POST
def act(request: HttpRequest, pk: int) -> HttpResponse:
    user = signed_in(request)
    webhook = get_object_or_404(queries.webhooks_visible_to(user), pk=pk)
    try:
        (operations.remove if "remove" in request.POST else operations.ping)(webhook, by=user)
    except Refused as refusal:
        messages.error(request, refusal.message)
    return redirect("webhooks")
