from django.contrib import admin

from core.admin import ReadOnlyAdmin
from settlements.models import Delivery, Line


@admin.register(Line)
class LineAdmin(ReadOnlyAdmin):
    list_display = ["id", "market", "day", "account", "kind", "amount", "adjusts", "scope"]
    list_filter = ["market", "kind", "adjusts"]
    list_select_related = ["organisation"]
    search_fields = ["description", "organisation__name", "scope"]


@admin.register(Delivery)
class DeliveryAdmin(ReadOnlyAdmin):
    list_display = ["uuid", "kind", "state", "attempts", "created_at", "error"]
    list_filter = ["kind", "given_up"]
