from functools import cached_property
from typing import Any

from django.db.models import QuerySet
from django.http import FileResponse, Http404, HttpRequest
from django.shortcuts import get_object_or_404
from django.views.decorators.http import require_safe

from core import exports
from core.pages import PlainTableView, TableView
from registrations import filters, sheets, tables
from registrations.common import ASSETS
from registrations.forms.base import VersionedForm
from registrations.forms.files import AssetImportForm, AssetPageForm
from registrations.models import Asset, AssetImport
from registrations.operations import assets, importing
from registrations.views.base import DraftForm, RegistrationPage


class Assets(RegistrationPage, TableView):
    template_name = "registrations/assets.html"
    title = "Assets"
    section = ASSETS
    table_class = tables.AssetTable
    filterset_class = filters.AssetFilter

    def get_queryset(self) -> QuerySet[Asset]:
        return self.revision.assets.select_related("meter")

    def get_table_kwargs(self) -> dict[str, Any]:
        return {"exclude": [] if self.editable else ["change"]}

    def render_to_response(self, context: dict[str, Any], **kwargs: Any) -> Any:
        # Straight from the database: a table's cells take far longer, and there can be 50,000 rows.
        if (file_format := self.request.GET.get("download")) in exports.FORMATS:
            return sheets.download(context["table"].data.data, file_format=file_format)
        return super().render_to_response(context, **kwargs)


class AddAsset(DraftForm):
    cancel_to = "assets"
    form_class = AssetPageForm
    title = "Add an asset"
    button = "Add the asset"

    def perform(self, form: AssetPageForm) -> str:
        assets.add(self.registration, by=self.user, **form.cleaned_data)
        return self.url("assets")


class OneAsset(DraftForm):
    cancel_to = "assets"

    @cached_property
    def asset(self) -> Asset:
        return get_object_or_404(self.revision.assets, pk=self.kwargs["pk"])


class ChangeAsset(OneAsset):
    form_class = AssetPageForm
    title = "Change an asset"

    def get_initial(self) -> dict[str, Any]:
        return sheets.AssetForm.values_of(self.asset) | super().get_initial()

    def perform(self, form: AssetPageForm) -> str:
        assets.change(self.asset, by=self.user, **form.cleaned_data)
        return self.url("assets")


class RemoveAsset(OneAsset):
    form_class = VersionedForm
    title = "Remove an asset"
    button = "Remove it"

    def get_context_data(self, **kwargs: Any) -> dict[str, Any]:
        self.intro = (
            f"{self.asset}, with meter {self.asset.meter}, leaves this draft. Its readings "
            "are kept."
        )
        return super().get_context_data(**kwargs)

    def perform(self, form: VersionedForm) -> str:
        assets.remove(self.asset, by=self.user, **form.cleaned_data)
        return self.url("assets")


class ImportAssets(DraftForm):
    cancel_to = "assets"
    template_name = "registrations/asset_import_new.html"
    form_class = AssetImportForm
    title = "Import assets"
    button = "Import"

    def perform(self, form: AssetImportForm) -> str:
        started = importing.start(self.registration, by=self.user, **form.cleaned_data)
        return self.url("asset-import", started.pk)


class ImportResult(RegistrationPage, PlainTableView):
    template_name = "registrations/asset_import.html"
    title = "Import errors"
    table_class = tables.RowErrorTable

    @cached_property
    def asset_import(self) -> AssetImport:
        return get_object_or_404(self.standing.asset_imports(), pk=self.kwargs["pk"])

    def get_table_data(self) -> list[dict[str, Any]]:
        return list(self.asset_import.errors)


@require_safe
def template(request: HttpRequest, file_format: str) -> FileResponse:
    if file_format not in exports.FORMATS:
        raise Http404
    return sheets.download(Asset.objects.none(), file_format=file_format)
