"""Stored readings, served as loads."""

from metering.blocks.serving import (
    current,
    load_of,
    loads,
    pin,
    total,
    total_of,
    uploaded_in_advance,
)
from metering.blocks.shelf import Shelf

__all__ = [
    "Shelf",
    "current",
    "load_of",
    "loads",
    "pin",
    "total",
    "total_of",
    "uploaded_in_advance",
]
