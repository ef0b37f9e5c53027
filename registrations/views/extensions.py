from typing import Any

from django.contrib import messages
from django.core.exceptions import ValidationError
from django.db.models import QuerySet
from django.forms import Form
from django.http import HttpRequest, HttpResponseBase
from django.urls import reverse

from core.pages import OperationView, PlainTableView
from core.users import signed_in
from registrations import queries, tables
from registrations.forms.discussion import ExtensionForm, ExtensionRequestForm
from registrations.models import Extension
from registrations.operations import extensions
from registrations.views.base import RegistrationForm


class Extensions(PlainTableView):
    template_name = "registrations/extensions.html"
    title = "Extensions"
    table_class = tables.ExtensionTable

    def get_table_data(self) -> QuerySet[Extension]:
        return queries.extensions_visible_to(signed_in(self.request))

    def is_operator(self) -> bool:
        return queries.operators_of(signed_in(self.request)).exists()


class Ask(RegistrationForm):
    form_class = ExtensionRequestForm
    title = "Ask for an extension"
    intro = "The operator is told this registration's name and number, and your reason."
    button = "Ask the operator"

    def shown(self) -> bool:
        self.require_submitter()
        return True

    def perform(self, form: Form) -> str:
        extensions.ask(self.registration, by=self.user, **form.cleaned_data)
        messages.success(self.request, "The operator has your request.")
        return self.registration.get_absolute_url()


class Grant(OperationView):
    form_class = ExtensionForm
    title = "Grant an extension"
    intro = (
        "It moves every earlier deadline of one registration to that day. It doesn't lift a cap "
        "on a late submission."
    )
    button = "Grant it"

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> HttpResponseBase:
        extensions.require_granter(signed_in(request))
        return super().dispatch(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        return {"registration": self.request.GET.get("registration")}

    def perform(self, form: Form) -> str:
        user, given = signed_in(self.request), dict(form.cleaned_data)
        registration = queries.extendable_by(user).filter(pk=given.pop("registration")).first()
        if registration is None:
            raise ValidationError(
                {"registration": "No registration in your market has that number."}
            )
        extensions.grant(registration, by=user, **given)
        return reverse("extensions")
