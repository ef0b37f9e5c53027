from typing import Any

from django.db import models
from django.db.models.signals import post_delete

from markets import signals
from rulebook import catalogue


def market_choices() -> dict[str, str]:
    return {key: rules.market_name for key, rules in catalogue.markets().items()}


class RuleInput(models.Model):
    """Reference data that calculations read, so that every change to it is announced."""

    class Meta:
        abstract = True

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        # A signal, because deleting a queryset doesn't call each row's delete().
        post_delete.connect(_announce_deletion, sender=cls)

    def save(self, **options: Any) -> None:
        # One invalid row would stop every calculation of its year, whoever wrote it.
        self.clean()
        with signals.changing() as markets:
            super().save(**options)
            markets.add(self.affected_market())

    def affected_market(self) -> str:
        raise NotImplementedError


def _announce_deletion(instance: RuleInput, **kwargs: Any) -> None:
    with signals.changing() as markets:
        markets.add(instance.affected_market())
