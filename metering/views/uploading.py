"""Sending files, and the list of those sent."""

from functools import cached_property
from typing import Any

from django.core.exceptions import PermissionDenied
from django.db.models import QuerySet
from django.http import HttpRequest
from django.shortcuts import render
from django.urls import reverse
from django.utils.decorators import method_decorator
from django.views.decorators.csrf import csrf_exempt, csrf_protect

from core.errors import Refused
from core.pages import OperationView
from core.users import signed_in
from metering import filters, forms, operations, queries, tables
from metering.models import Upload
from metering.operations import receiving
from metering.views.lists import MeterDataList
from participants.models import Organisation
from participants.queries import Ability, organisations_of


# The CSRF middleware would read the whole body first. Its check is made after that of the size.
@method_decorator(csrf_exempt, name="dispatch")
class NewUpload(OperationView):
    template_name = "metering/upload_new.html"
    form_class = forms.UploadForm
    title = "Upload meter data"

    @cached_property
    def organisations(self) -> QuerySet[Organisation]:
        return organisations_of(signed_in(self.request), Ability.SUBMIT)

    def dispatch(self, request: HttpRequest, *args: Any, **kwargs: Any) -> Any:
        if not self.organisations:
            raise PermissionDenied("That takes the role of administrator or submitter.")
        try:
            receiving.check_request_size(request)
        except Refused as refusal:
            form = forms.UploadForm(organisations=self.organisations)
            context = {"view": self, "form": form, "refusal": refusal.message}
            return render(request, self.template_name, context, status=413)
        return csrf_protect(super().dispatch)(request, *args, **kwargs)

    def get_initial(self) -> dict[str, Any]:
        return {name: self.request.GET.get(name) for name in ("organisation", "next")}

    def get_form_kwargs(self) -> dict[str, Any]:
        return super().get_form_kwargs() | {"organisations": self.organisations}

    def perform(self, form: forms.UploadForm) -> str:
        chosen = form.cleaned_data
        first, *others = (
            operations.upload(
                by=signed_in(self.request),
                organisation=chosen["organisation"],
                file=file,
                origin=chosen["next"],
            )
            for file in chosen["file"]
        )
        if not others:
            return first.get_absolute_url()
        return reverse("uploads", query={"next": first.origin} if first.origin else None)


class Uploads(MeterDataList):
    template_name = "metering/uploads.html"
    table_class = tables.UploadTable
    filterset_class = filters.UploadFilter
    title = "Uploads"

    def get_queryset(self) -> QuerySet[Upload]:
        return queries.uploads_visible_to(signed_in(self.request))

    def working(self) -> int:
        return queries.with_status(self.get_queryset(), *Upload.WORKING).count()

    def origin(self) -> str:
        return receiving.local_path(self.request.GET.get("next", ""))
