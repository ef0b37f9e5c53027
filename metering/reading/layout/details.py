"""Labels and their values, in the rows around a table."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from metering.reading.cells import words as w
from metering.reading.layout.headings import meter_rank
from metering.reading.sources.rows import Row

UNIT_KEY = re.compile(r"(?:\w+ )?(?:units?|uom|units? of measure\w*|einheit|eenheid|unite)")
COMMODITY_KEY = re.compile(r"commodity|resource|fuel(?: type)?|service(?: type)?|type")
DIRECTION_KEY = re.compile(r"(?:\w+ )?(?:direction|flow|channel|register|type|section)(?: \w+)?")
LENGTH_KEY = re.compile(r"interval(?: length| size| duration)?|resolution|granularity")
NOTE = re.compile(r"(?:notes?|page|remarks?|comments?|(?:\w+ )?multiplier)\b")


def labelled_values(rows: Sequence[Row]) -> Iterator[tuple[str, str]]:
    """Each label with its value, whether that is beside it, in its cell or under it."""
    for row, below in pairwise([*rows, Row(0, ())]):
        if len(row.filled) == len(below.filled) > 1 and all(map(_is_label, row.filled[:2])):
            yield from zip(row.filled, below.filled, strict=True)
            continue
        if len(row.filled) > 2 and _heads_details(row, below):
            yield from (pair for pair in zip(row.cells, below.cells, strict=False) if all(pair))
            continue
        for cell in row.filled:
            for match in re.finditer(
                r"([^\W\d][^:=]{0,40})[:=] *(\S.*?)(?=\s{2,}|[,;|] |$)", cell[:300]
            ):
                yield match[1], match[2]
        yield from pairwise(row.filled)


def _heads_details(row: Row, below: Row) -> bool:
    """Whether a row of labels stands over a row of their values."""
    wordy = not any(re.search(r"\d|:", cell) for cell in row.filled)
    filled = len(below.filled) * 2 > len(row.filled)
    return wordy and filled and any(map(_is_label, row.filled)) and not is_fact(below)


def _is_label(cell: str) -> bool:
    text = w.words(cell)
    return meter_rank(text) is not None or bool(UNIT_KEY.fullmatch(text)) or text == "time zone"


def is_fact(row: Row) -> bool:
    """Whether a row opens with a label, such as 'Meter number', and not with data."""
    first = next(iter(row.filled), "")
    label = w.words(first)
    known = _is_label(first) or LENGTH_KEY.fullmatch(label) or DIRECTION_KEY.fullmatch(label)
    return bool(known or first.endswith(":") or first.startswith("#") or NOTE.match(label))
