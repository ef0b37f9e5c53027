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


def texts(cells: Sequence[str]) -> Texts:
    encoded = [cell.encode() for cell in cells]
    offsets = np.zeros(len(encoded) + 1, np.int32)
    np.cumsum(np.fromiter(map(len, encoded), np.int32, len(encoded)), out=offsets[1:])
    buffers = pa.py_buffer(offsets), pa.py_buffer(b"".join(encoded))
    return pa.StringArray.from_buffers(len(encoded), *buffers)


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


def joined(columns: Sequence[Texts], separator: str) -> Texts:
    if len(columns) == 1:
        return columns[0]
    return pc.binary_join_element_wise(*columns, texts([separator])[0])
