"""Moves data between Python, numpy and Arrow.

pyarrow's own converters import pandas, which takes as long as reading a million rows, so
these go through the buffers.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from numpy.typing import DTypeLike, NDArray

# An Arrow array of strings with no nulls. pyarrow ships no types.
Texts = Any
# No cell holds this: it is stripped from text, and XML forbids it.
JOINT = "\0"


def texts(cells: Sequence[str]) -> Texts:
    encoded = [cell.encode() for cell in cells]
    offsets = np.zeros(len(encoded) + 1, np.int32)
    np.cumsum(np.fromiter(map(len, encoded), np.int32, len(encoded)), out=offsets[1:])
    buffers = pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))
    return pa.StringArray.from_buffers(len(encoded), *buffers)


def blanks(count: int) -> Texts:
    offsets = pa.py_buffer(np.zeros(count + 1, np.int32))
    return pa.StringArray.from_buffers(count, offsets, pa.py_buffer(b""))


def numbers(array: Any, dtype: DTypeLike) -> NDArray[Any]:
    """A read-only view of an Arrow array that has no nulls."""
    if not len(array):
        return np.empty(0, dtype)
    return np.frombuffer(array.buffers()[1], dtype, len(array) + array.offset)[array.offset :]


def flags(array: Any) -> NDArray[np.bool_]:
    return numbers(pc.cast(array, pa.uint8()), np.bool_)


def take(array: Texts, positions: NDArray[np.int64]) -> Texts:
    buffer = pa.py_buffer(np.ascontiguousarray(positions, np.int64))
    return array.take(pa.Array.from_buffers(pa.int64(), len(positions), [None, buffer]))


def distinct(columns: Sequence[Texts]) -> tuple[list[str], NDArray[np.int32]]:
    """The different rows, their cells joined by `JOINT`, and which of them each row is."""
    encoded = _joined(columns).dictionary_encode()
    return encoded.dictionary.to_pylist(), numbers(encoded.indices, np.int32)


def blank(array: Texts) -> NDArray[np.bool_]:
    return ~numbers(pc.binary_length(pc.ascii_trim_whitespace(array)), np.int32).astype(np.bool_)


def filled_down(array: Texts, *, above: str) -> Texts:
    """Each blank cell takes the text of the nearest cell above it that has any."""
    empty = blank(array)
    if not empty.any():
        return array
    sources = np.maximum.accumulate(np.where(empty, 0, np.arange(1, len(array) + 1)))
    return take(pa.concat_arrays([texts([above]), array]), sources)


def _joined(columns: Sequence[Texts]) -> Texts:
    if len(columns) == 1:
        return columns[0]
    return pc.binary_join_element_wise(*columns, texts([JOINT])[0])
