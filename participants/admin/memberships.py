from django import forms
from django.contrib import admin
from django.http import HttpRequest

from core.errors import Refused
from core.users import signed_in
from participants import queries
from participants.models import Membership
from participants.operations import authority, members


class MembershipForm(forms.ModelForm[Membership]):
    def clean_role(self) -> str:
        role: str = self.cleaned_data["role"]
        if self.instance.pk and role != self.instance.role:
            authority.lock(self.instance.organisation)  # held until the admin has saved
            try:
                members.keep_an_administrator(self.instance)
            except Refused as refusal:
                raise forms.ValidationError(refusal.message) from None
        return role


class MembershipAdmin(admin.ModelAdmin[Membership]):
    form = MembershipForm
    fields = ["organisation", "user", "role"]
    autocomplete_fields = ["organisation", "user"]
    list_display = ["user", "organisation", "role"]
    list_filter = ["role"]
    list_select_related = ["user", "organisation"]
    search_fields = ["user__name", "user__email", "organisation__name"]
    actions = None  # deleting in bulk would go around the operation

    def get_readonly_fields(self, request: HttpRequest, obj: Membership | None = None) -> list[str]:
        return ["organisation", "user"] if obj else []

    def has_delete_permission(self, request: HttpRequest, obj: Membership | None = None) -> bool:
        needed = obj is not None and queries.is_last_administrator(obj)
        return not needed and super().has_delete_permission(request, obj)

    def save_model(
        self, request: HttpRequest, obj: Membership, form: MembershipForm, change: bool
    ) -> None:
        staff = signed_in(request)
        if change:
            members.change_role(obj, role=obj.role, by=staff, as_staff=True)
        else:
            obj.pk = members.add(obj.organisation, user=obj.user, role=obj.role, by=staff).pk

    def delete_model(self, request: HttpRequest, obj: Membership) -> None:
        members.remove(obj, by=signed_in(request), as_staff=True)
