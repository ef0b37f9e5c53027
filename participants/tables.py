import django_tables2 as tables

from core.tables import MomentColumn
from core.templatetags import figures
from participants.models import Invitation


def _actions(template: str) -> tables.TemplateColumn:
    return tables.TemplateColumn(
        template_name=f"participants/{template}.html",
        verbose_name="Actions",
        orderable=False,
        exclude_from_export=True,
        attrs={"cell": {"class": "number"}},
    )


class MemberTable(tables.Table):
    name = tables.Column(accessor="user__name")
    email = tables.Column(accessor="user__email")
    role = tables.Column()
    account = tables.Column("Account", accessor="user__is_active")
    actions = _actions("member_actions")

    def render_account(self, value: bool) -> str:
        return figures.status(self.value_account(value), "good" if value else "neutral")

    def value_account(self, value: bool) -> str:
        return "Active" if value else "Deactivated"


class InvitationTable(tables.Table):
    email = tables.Column()
    role = tables.Column()
    status = tables.Column(orderable=False)
    invited_by = tables.Column(order_by="invited_by__name")
    expires_at = MomentColumn("Expires")
    actions = _actions("invitation_actions")

    class Meta:
        empty_text = "No invitations to show. Invite somebody, and they get a link by email."

    def render_status(self, record: Invitation) -> str:
        return figures.status(record.status.label, record.tone)

    def value_status(self, record: Invitation) -> str:
        return record.status.label
