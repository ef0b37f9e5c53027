"""Tells the apps above that something which the rules depend on has changed."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

from django.db import transaction
from django.dispatch import Signal

# Sent with `market`, in the transaction that saves or deletes a peak, a parameter, a posted date
# or a holiday.
reference_changed = Signal()

_changed: ContextVar[set[str]] = ContextVar("changed_markets")


@contextmanager
def changing() -> Iterator[set[str]]:
    """One transaction, and one signal at its end for each market added to the set. It nests."""
    with transaction.atomic():
        if (markets := _changed.get(None)) is not None:
            yield markets
            return
        markets = set()
        token = _changed.set(markets)
        try:
            yield markets
        finally:
            _changed.reset(token)
        for market in sorted(markets):
            reference_changed.send(sender=None, market=market)
