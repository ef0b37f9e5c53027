"""Every write to reference data, each recorded in the history."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

from django.contrib.auth.base_user import AbstractBaseUser
from django.core.exceptions import ValidationError
from django.db import IntegrityError
from django.db.models import Model

from core import history
from core.errors import Conflict, Refused
from markets import signals
from markets.imports import ImportForm
from metering.reading import Table
from metering.rows import CheckedRows, check_rows


class Change(StrEnum):
    ADDED = "added"
    CHANGED = "changed"
    UNCHANGED = "unchanged"


@dataclass(frozen=True)
class Imported:
    counts: Counter[Change]
    ignored_headings: list[str]


def save(record: Model, *, by: AbstractBaseUser | None, source: str = "") -> Change:
    """Saving what is already there writes nothing, so that no figure is marked stale for it."""
    with signals.changing():
        stored = type(record)._base_manager.select_for_update().filter(pk=record.pk).first()
        if stored is not None and _values(stored) == _values(record):
            return Change.UNCHANGED
        record.save()
        change = Change.ADDED if stored is None else Change.CHANGED
        origin = f", from {source}" if source else ""
        summary = f"{change.capitalize()} {_name(record)}{origin}: {_differences(stored, record)}."
        history.record(record, by=by, action=change, summary=summary)
        return change


def delete(records: Iterable[Model], *, by: AbstractBaseUser | None) -> None:
    with signals.changing():
        for record in records:
            summary = f"Deleted {_name(record)}: {_differences(None, record)}."
            history.record(record, by=by, action="deleted", summary=summary)
            record.delete()


def import_table(
    table: Table, *, form: ImportForm, file_name: str, by: AbstractBaseUser | None
) -> Imported:
    """Add or update a record for each row. If any row has a fault, nothing is stored."""
    rows = check_rows(table, form)
    if not (rows.valid or rows.errors):
        raise Refused("The file has a header but no rows.")
    try:
        with signals.changing():
            records = _records(rows, form=form)
            if rows.errors:
                raise Refused("Nothing was imported.", problems=rows.problems)
            counts = Counter(save(record, by=by, source=file_name) for record in records)
    except IntegrityError as error:
        raise Conflict("Somebody added one of these at the same time. Import it again.") from error
    return Imported(counts, rows.ignored_headings)


def _records(rows: CheckedRows, *, form: ImportForm) -> list[Model]:
    """An unsaved record for each row that passes its model's validation; the rest are rejected."""

    def natural_key(cleaned: dict[str, Any]) -> Any:
        return form.natural_key(form.model(**form.model_values(cleaned)))

    rows.reject_repeats(natural_key, name=form.identified_by[-1])
    existing = {form.natural_key(each): each for each in form.model._default_manager.all()}
    records = []
    for number, cleaned in list(rows.valid.items()):
        record = existing.get(natural_key(cleaned)) or form.model()
        for name, value in form.model_values(cleaned).items():
            # A column that the file lacks leaves what is stored alone.
            if name in rows.headings:
                setattr(record, name, value)
        try:
            record.full_clean()
        except ValidationError as error:
            rows.reject(number, error.message_dict)
        else:
            records.append(record)
    return records


def _name(record: Model) -> str:
    return f"{record._meta.verbose_name} {record}"


def _values(record: Model) -> dict[str, object]:
    fields = (field for field in record._meta.fields if not field.primary_key)
    return {str(field.verbose_name): getattr(record, field.name) for field in fields}


def _differences(before: Model | None, after: Model) -> str:
    new = _values(after)
    if before is None:
        return "; ".join(f"{label} {_shown(value)}" for label, value in new.items())
    return "; ".join(
        f"{label} from {_shown(old)} to {_shown(new[label])}"
        for label, old in _values(before).items()
        if old != new[label]
    )


def _shown(value: object) -> str:
    return "blank" if value in (None, "") else f"“{value}”"
