"""Long lists that cost a paginator no more than the page that it shows."""

from collections.abc import Callable, Iterator, Sequence
from typing import Generic, Self, TypeVar, overload

from django.db.models import Model, QuerySet
from django.db.models.sql.where import WhereNode

K = TypeVar("K")
R = TypeVar("R")
M = TypeVar("M", bound=Model)

BATCH = 5000


class LazyRows(Sequence[R], Generic[K, R]):
    """A list that is costly to work out, of which a paginator makes only the page that it shows."""

    def __init__(self, keys: Sequence[K], make: Callable[[Sequence[K]], Sequence[R]]) -> None:
        self._keys, self._make = keys, make

    def __len__(self) -> int:
        return len(self._keys)

    def __iter__(self) -> Iterator[R]:
        for first in range(0, len(self), BATCH):
            yield from self[first : first + BATCH]

    @overload
    def __getitem__(self, index: int) -> R: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[R]: ...
    def __getitem__(self, index: int | slice) -> R | Sequence[R]:
        if isinstance(index, slice):
            return self._make(self._keys[index])
        return self._make([self._keys[index]])[0]


class Counted(QuerySet[M]):
    """Rows that were counted by a quicker way. That holds for as long as no filter is added."""

    _counted: tuple[WhereNode, int]

    @classmethod
    def of(cls, rows: QuerySet[M], *, count: int) -> "Counted[M]":
        made = cls(rows.model, rows.query.clone())
        made._counted = (rows.query.where, count)
        return made

    def count(self) -> int:
        where, count = self._counted
        is_whole = self.query.where == where and not self.query.is_sliced
        return count if is_whole else super().count()

    def _clone(self) -> Self:
        clone: Self = super()._clone()  # type: ignore[misc]
        clone._counted = self._counted
        return clone
