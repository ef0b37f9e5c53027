import django_tables2 as tables

from core.tables import DollarColumn, MegawattColumn, NumberColumn, StatusColumn
from rulebook import wording
from settlements.pjm.models import Result, Test


class TestTable(tables.Table):
    """Nothing sorts, since an order by date would give away one that is still secret."""

    product = tables.Column("Test", linkify=True)
    zone = tables.Column()
    provider = tables.Column(default="The whole zone")
    known_time = tables.Column("When")
    actual_time = tables.Column("When")
    state = StatusColumn("Status")

    class Meta:
        orderable = False
        empty_text = "No test has been announced for this year."

    def render_product(self, record: Test) -> str:
        return f"{record.get_product_display()}{', retest' if record.is_retest else ''}"


class ComplianceTable(tables.Table):
    product = tables.Column(linkify=True)
    zone = tables.Column()
    provider = tables.Column()
    failed_share = NumberColumn("Failed at first")
    shortfall_mw = MegawattColumn("Net shortfall", orderable=False)
    at_stake = DollarColumn("The year's charge", orderable=False)
    state = StatusColumn("Status")

    class Meta:
        empty_text = "Nothing is registered or committed in this year."

    def render_failed_share(self, value: float) -> str:
        return wording.percent(value)

    def value_failed_share(self, value: float) -> float:
        return value


class ResultTable(tables.Table):
    name = tables.Column("Registration", linkify=True, order_by="revision__name")
    provider = tables.Column(accessor="registration__organisation")
    test = tables.Column("Held", order_by="test__start")
    nominated_mw = MegawattColumn("Nominated")
    reduction_mw = MegawattColumn("Average reduction", orderable=False)
    state = StatusColumn("Result", orderable=False)
    counts = tables.Column("Stands")

    class Meta:
        empty_text = "There are results once a test has been held."

    def render_test(self, record: Result) -> str:
        return f"{'Retest' if record.test.is_retest else 'Test'}, {record.test.actual_time}"

    def render_counts(self, value: bool) -> str:
        return wording.yes_or_no(value)
