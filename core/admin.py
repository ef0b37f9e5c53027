from typing import Any

from django.contrib import admin
from django.http import HttpRequest

from core.models import HistoryEntry, Job


class ReadOnlyAdmin(admin.ModelAdmin[Any]):
    """For records that only operations may write."""

    def has_add_permission(self, request: HttpRequest) -> bool:
        return False

    def has_change_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False

    def has_delete_permission(self, request: HttpRequest, obj: Any = None) -> bool:
        return False


@admin.register(Job)
class JobAdmin(ReadOnlyAdmin):
    list_display = ["id", "handler", "state", "attempts", "created_at", "finished_at"]
    list_filter = ["state", "handler"]


@admin.register(HistoryEntry)
class HistoryAdmin(ReadOnlyAdmin):
    list_display = ["at", "actor", "action", "subject", "summary"]
    list_filter = ["action"]
    list_select_related = ["actor"]
    search_fields = ["subject", "summary"]
