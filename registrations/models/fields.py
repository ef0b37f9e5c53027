from decimal import Decimal
from typing import Any

from django.core.validators import MinValueValidator
from django.db import models


def megawatts(label: str, help_text: str = "") -> "models.DecimalField[Any, Decimal | None]":
    """A stated figure, to the watt, that can be left out."""
    return models.DecimalField(
        label,
        max_digits=12,
        decimal_places=6,
        null=True,
        blank=True,
        validators=[MinValueValidator(0)],
        help_text=help_text,
    )


def required_megawatts(label: str, help_text: str = "") -> "models.DecimalField[Any, Decimal]":
    return models.DecimalField(
        label,
        max_digits=12,
        decimal_places=6,
        validators=[MinValueValidator(0)],
        help_text=help_text,
    )
