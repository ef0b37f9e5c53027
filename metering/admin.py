from django.contrib import admin

from core.admin import ReadOnlyAdmin
from metering.models import Meter, Upload, Version


@admin.register(Meter)
class MeterAdmin(ReadOnlyAdmin):
    list_display = ["number", "site", "organisation"]
    list_select_related = ["organisation"]
    search_fields = ["number", "site", "organisation__name"]


@admin.register(Upload)
class UploadAdmin(ReadOnlyAdmin):
    list_display = ["name", "organisation", "state", "uploaded_at", "uploaded_by", "size_bytes"]
    list_filter = ["state"]
    list_select_related = ["organisation", "uploaded_by"]
    search_fields = ["name", "sha256", "organisation__name"]
    # The file is for its owner alone, and the admin would link to its place in the store.
    exclude = ["file"]


@admin.register(Version)
class VersionAdmin(ReadOnlyAdmin):
    list_display = ["meter", "number", "created_at", "added", "changed", "removed"]
    list_select_related = ["meter"]
    search_fields = ["meter__number"]
