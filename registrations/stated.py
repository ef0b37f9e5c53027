"""A record's fields as labels and words, for a section's answers."""

from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal

from django.db.models import Field, Model
from django.utils.text import capfirst

from core.templatetags import figures
from rulebook import wording


def stated(record: Model, names: Iterable[str]) -> Iterator[tuple[str, str]]:
    """Those that have a value."""
    for name in names:
        field, value = record._meta.get_field(name), getattr(record, name)
        assert isinstance(field, Field)
        if value not in (None, ""):
            chosen = dict(field.flatchoices).get(value) if field.choices else None
            yield str(capfirst(field.verbose_name)), str(chosen or _in_words(value))


def _in_words(value: object) -> object:
    match value:
        case bool():
            return wording.yes_or_no(value)
        case Decimal():
            return wording.number(value)
        case datetime():
            return figures.moment(value)
        case date():
            return figures.day(value)
    return value
