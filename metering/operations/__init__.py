"""Every write to meters, uploads and readings."""

from metering.operations.meters import meters_for
from metering.operations.receiving import upload

__all__ = ["meters_for", "upload"]
