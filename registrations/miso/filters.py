import django_filters
from django.db.models import Q, QuerySet

from registrations.filters import AssetFilter
from registrations.models import Asset

_VERDICTS = {
    "none": Q(wrong_items__isnull=True),
    "correct": Q(wrong_items__len=0),
    "wrong": Q(wrong_items__len__gt=0),
}


class VerdictFilter(AssetFilter):
    verdict = django_filters.ChoiceFilter(
        label="Verdict",
        choices=[("none", "None yet"), ("correct", "Correct"), ("wrong", "Wrong")],
        method="with_verdict",
        empty_label="Any",
    )

    def with_verdict(self, assets: QuerySet[Asset], name: str, verdict: str) -> QuerySet[Asset]:
        return assets.filter(_VERDICTS[verdict])
