"""Every write to meters, uploads and readings.

A person's file goes through `upload`, then `process` in a worker, and where that leaves something
open, `answer`, `match` and `confirm`. `store_file` does it all in one call, with no worker and no
questions, for sample data, scripts and tests.
"""

from metering.operations.deciding import answer, confirm, discard, match
from metering.operations.meters import meters_for
from metering.operations.processing import process
from metering.operations.receiving import upload
from metering.operations.unattended import store_file

__all__ = [
    "answer",
    "confirm",
    "discard",
    "match",
    "meters_for",
    "process",
    "store_file",
    "upload",
]
