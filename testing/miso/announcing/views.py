from datetime import datetime
from functools import cached_property
from typing import Any

import django_tables2 as tables
from django import forms
from django.db.models import QuerySet
from django.shortcuts import get_object_or_404
from django.urls import reverse
from django.utils.html import format_html

from core.forms import DateTimeInput
from core.pages import PlainTableView
from core.tables import MegawattColumn, MomentColumn, NumberColumn, StatusColumn
from core.templatetags.figures import moment
from core.users import signed_in
from participants.queries import Ability, organisations_of
from registrations.forms.base import trimmed
from registrations.views.base import RegistrationForm
from testing.miso.announcing import operations, rules
from testing.miso.models import TestNotice
from testing.miso.scope import InTesting


def _over(text: str, hint: str) -> str:
    return format_html('{}<br><span class="hint">{}</span>', text, hint)


class TestNoticeTable(tables.Table):
    resource_name = tables.Column("LMR")
    # The page puts these under other columns, to fit. A download has them apart.
    participant = tables.Column("Participant", visible=False)
    cpnode = tables.Column("CPNode", visible=False)
    expected_mw = MegawattColumn("Expected")
    start = MomentColumn("When")
    end = MomentColumn("To", visible=False)
    notification_hours = NumberColumn("Notice (h)")
    contact = tables.Column("Contact", orderable=False)
    state = StatusColumn("Status", orderable=False)
    remark = tables.Column(empty_values=(), orderable=False)

    class Meta:
        empty_text = (
            "No test has been announced. A participant does that from a registration's Test page."
        )

    @cached_property
    def acts_for(self) -> set[int]:
        own = organisations_of(signed_in(self.request), Ability.SUBMIT)
        return set(own.values_list("pk", flat=True))

    def render_resource_name(self, value: str, record: TestNotice) -> str:
        return _over(value, f"{record.participant} · {record.cpnode}")

    def value_resource_name(self, value: str) -> str:
        return value

    def render_start(self, record: TestNotice) -> str:
        return _over(moment(record.start), f"to {moment(record.end)}")

    def value_start(self, record: TestNotice) -> datetime:
        return record.start

    def render_remark(self, record: TestNotice) -> str:
        if record.can_be_cancelled and record.registration.organisation_id in self.acts_for:
            address = reverse("miso-test-notice-cancel", args=[record.registration_id, record.pk])
            return format_html('{} <a href="{}">Cancel</a>', self.value_remark(record), address)
        return self.value_remark(record)

    def value_remark(self, record: TestNotice) -> str:
        return "Late notice." if record.late else ""


class TestNotices(PlainTableView):
    template_name = "testing/miso/test_notices.html"
    title = "Test notices"
    table_class = TestNoticeTable

    def get_table_data(self) -> QuerySet[TestNotice]:
        return rules.visible_to(signed_in(self.request))


class TestNoticeForm(forms.ModelForm[TestNotice]):
    class Meta:
        model = TestNotice
        fields = TestNotice.TYPED
        widgets = {"start": DateTimeInput, "end": DateTimeInput}


class Announce(InTesting, RegistrationForm):
    form_class = TestNoticeForm
    title = "Tell MISO of a test"
    button = "Send the notice"
    cancel_to = "miso-test"

    def shown(self) -> bool:
        self.require_submitter()
        rules = self.case.rules
        self.intro = (
            f"MISO asks for {rules.test_notice_business_days.text} of notice of a test over "
            f"{rules.test_notice_threshold_mw.text}. The resource's name, participant and CPNode "
            "go with it, "
            "and it shows as self-scheduled for those hours."
        )
        return True

    def get_initial(self) -> dict[str, Any]:
        return {"notification_hours": trimmed(self.case.terms.notification_hours)}

    def perform(self, form: forms.Form) -> str:
        operations.announce(self.registration, by=self.user, **form.cleaned_data)
        return reverse("test-notices")


class Cancel(InTesting, RegistrationForm):
    form_class = forms.Form
    title = button = "Cancel the test"

    def shown(self) -> bool:
        self.require_submitter()
        return True

    def perform(self, form: forms.Form) -> str:
        operations.cancel(
            get_object_or_404(self.registration.miso_test_notices, pk=self.kwargs["pk"]),
            by=self.user,
        )
        return reverse("test-notices")
