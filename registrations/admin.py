"""Administrators can look. Every change goes through the portal, where the rules are."""

from django.contrib import admin

from core.admin import ReadOnlyAdmin
from registrations.models import Contest, Extension, Registration, Review


@admin.register(Registration)
class RegistrationAdmin(ReadOnlyAdmin):
    list_display = ["id", "name", "organisation", "planning_year", "status"]
    list_filter = ["planning_year", "status"]
    list_select_related = ["organisation", "planning_year"]
    search_fields = ["name", "resource__unique_name", "organisation__name"]
    view_on_site = False


@admin.register(Review)
class ReviewAdmin(ReadOnlyAdmin):
    list_display = ["revision__name", "organisation", "role", "due_on", "outcome"]
    list_filter = ["role", "outcome"]
    list_select_related = ["revision", "organisation"]


@admin.register(Contest)
class ContestAdmin(ReadOnlyAdmin):
    list_display = ["account_key", "season", "first", "second", "state"]
    list_filter = ["state"]


@admin.register(Extension)
class ExtensionAdmin(ReadOnlyAdmin):
    list_display = ["registration", "until", "granted_by", "granted_at"]
