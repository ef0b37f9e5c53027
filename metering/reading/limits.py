"""Bounds on a file, set well above real use. `docs/meter-files.md` states them for users."""

from metering.reading.errors import Unreadable

MEGABYTE = 1_000_000

FILE_BYTES = 4_000 * MEGABYTE
UNPACKED_BYTES = 4_000 * MEGABYTE
# Readings pack about ten to one. Far more is refused before it has all been unpacked.
PACKING_RATIO = 250
ANY_RATIO_BYTES = 50 * MEGABYTE
# A sheet is held in memory whole, unlike text and XML.
WORKBOOK_UNPACKED_BYTES = 500 * MEGABYTE
WORKBOOK_CELLS = 30_000_000
LINE_BYTES = 1 * MEGABYTE
ARCHIVE_MEMBERS = 10_000
ARCHIVE_DEPTH = 3
ROWS = 100_000_000
READINGS = 100_000_000
COLUMNS = 16_384
DISTINCT_TIMES = 5_000_000
METERS = 200_000
XML_DEPTH = 64
TABLE_ROWS = 1_000_000
# Forty years of one-minute slots.
LOAD_SLOTS = 21_000_000

FIRST_YEAR = 1970
LAST_YEAR = 2099


def check(count: int, *, limit: int, what: str) -> None:
    if count > limit:
        raise Unreadable(f"The file is over the limit of {limit:,} {what}.")


def check_packing(*, unpacked_bytes: int, packed_bytes: int) -> None:
    if unpacked_bytes > ANY_RATIO_BYTES:
        ratio = unpacked_bytes // max(packed_bytes, 1)
        check(ratio, limit=PACKING_RATIO, what="bytes unpacked for each byte packed")
