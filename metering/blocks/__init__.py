"""Stored readings, served as loads."""

from metering.blocks.serving import current, load_of, loads, pin, total, uploaded_in_advance

__all__ = ["current", "load_of", "loads", "pin", "total", "uploaded_in_advance"]
