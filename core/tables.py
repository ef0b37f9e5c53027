"""Columns that show a figure, a time or a status the same way in every table."""

from datetime import datetime
from decimal import Decimal
from typing import Any

import django_tables2 as tables

from core.templatetags import figures


class MegawattColumn(tables.Column):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, attrs={"cell": {"class": "number"}}, **kwargs)

    def render(self, value: float | Decimal) -> str:
        return figures.mw(value)

    def value(self, value: float | Decimal) -> float | Decimal:
        return round(value, 6)


class NumberColumn(tables.Column):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, attrs={"cell": {"class": "number"}}, **kwargs)


class MomentColumn(tables.Column):
    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, attrs={"td": {"class": "nowrap"}}, **kwargs)

    def render(self, value: datetime) -> str:
        return figures.moment(value)

    def value(self, value: datetime) -> datetime:
        return value


class StatusColumn(tables.Column):
    """For a field with choices, on a model whose `tone` says how to colour it."""

    def render(self, value: str, record: Any) -> str:
        return figures.status(value, record.tone)

    def value(self, value: str) -> str:
        return value
