"""Decides which of the organisation's meters each of a file's meters is."""

import re
from collections import defaultdict
from collections.abc import Mapping

from metering import queries
from metering.models import FileMeter, Upload
from metering.models.meter import NUMBER_LENGTH
from metering.reading import Direction, MeterFile

Match = FileMeter.Match


def likeness(number: str) -> str:
    """The same for numbers that differ only in case, spaces, dashes or leading zeros."""
    return re.sub(r"(?<!\d)0+(?=\d)", "", re.sub(r"[\s\-‐‑–—_]+", "", number.casefold()))


def match(upload: Upload, file: MeterFile) -> list[FileMeter]:
    """An unsaved row for each of the file's meters. No two go to the same meter."""
    known = dict(upload.organisation.meters.order_by().values_list("number", "pk"))
    rows = [_row(upload, file, name) for name in file.meters]
    taken: set[str] = set()
    suggest = _Suggester(upload, known, only_meter=len(rows) == 1)

    def settle(row: FileMeter, number: str | None, match: FileMeter.Match) -> None:
        if number and number not in taken and row.match == Match.OPEN:
            row.number, row.meter_id, row.match = number, known.get(number), match
            taken.add(number)

    # A pass for each kind of match, so that a surer one has the first claim on a meter.
    for row in rows:
        chosen = upload.matches.get(row.name, "")
        if chosen is None:
            row.match = Match.SKIPPED
        settle(row, chosen, Match.CHOSEN if chosen in known else Match.NEW)
    for row in rows:
        settle(row, row.name if row.named and row.name in known else None, Match.EXACT)
    for row in _open(rows):
        settle(row, suggest(row), Match.SUGGESTED)
    for row in _open(rows):
        if upload.skip_unmatched:
            row.match = Match.SKIPPED
        elif row.named and len(row.name) <= NUMBER_LENGTH and not suggest.alike(row.name):
            settle(row, row.name, Match.NEW)
    return rows + _withdrawn(upload, taken=taken)


def is_certain(upload: Upload, rows: list[FileMeter]) -> bool:
    """Whether nobody needs to look at these matches."""
    matches = {row.match for row in rows}
    if Match.NEW in matches and queries.waiting_for_data(upload.organisation).exists():
        return False
    return matches <= {Match.EXACT, Match.NEW}


def _row(upload: Upload, file: MeterFile, name: str) -> FileMeter:
    named = all(channel.named for way in Direction if (channel := file.channel(name, way)))
    return FileMeter(upload=upload, name=name, named=named, match=Match.OPEN)


def _open(rows: list[FileMeter]) -> list[FileMeter]:
    return [row for row in rows if row.match == Match.OPEN]


def _withdrawn(upload: Upload, *, taken: set[str]) -> list[FileMeter]:
    """The meters that the corrected upload wrote to and this one doesn't."""
    if upload.corrects is None:
        return []
    earlier = upload.corrects.file_meters.exclude(meter=None).exclude(match=Match.WITHDRAWN)
    return [
        FileMeter(upload=upload, name=name, number=number, meter_id=pk, match=Match.WITHDRAWN)
        for name, number, pk in earlier.values_list("name", "number", "meter")
        if number not in taken
    ]


class _Suggester:
    def __init__(self, upload: Upload, known: Mapping[str, int], *, only_meter: bool) -> None:
        self.upload, self.only_meter = upload, only_meter
        self.last_time = queries.earlier_matches(upload.organisation)
        self.by_likeness: dict[str, list[str]] = defaultdict(list)
        for number in known:
            self.by_likeness[likeness(number)].append(number)

    def alike(self, name: str) -> list[str]:
        return self.by_likeness.get(likeness(name), [])

    def __call__(self, row: FileMeter) -> str | None:
        if row.named and row.name in self.last_time:
            return self.last_time[row.name]
        candidates = self.alike(row.name)
        if not candidates and not row.named and self.only_meter:
            waiting = queries.waiting_for_data(self.upload.organisation)
            candidates = list(waiting.values_list("number", flat=True)[:2])
        return candidates[0] if len(candidates) == 1 else None
