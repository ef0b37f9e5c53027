"""Finds the usage point and the reading type of each block of readings."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from metering.reading.errors import Unreadable
from metering.reading.greenbutton.feed import Entry


@dataclass(frozen=True, kw_only=True)
class Stream:
    """The blocks of one meter reading."""

    meter: str
    label: str
    point: dict[str, str]
    reading_type: dict[str, str]
    blocks: list[Entry]


class _Index:
    """The entries of one kind. Links decide; where they are broken, the file's order does."""

    def __init__(self, entries: Sequence[Entry], kind: str) -> None:
        self.entries = [entry for entry in entries if kind in entry.resources]
        self._by_href: dict[str, list[Entry]] = {}
        self._by_related: dict[str, list[Entry]] = {}
        for entry in self.entries:
            self._by_href.setdefault(_tail(entry.href, kind), []).append(entry)
            for href in entry.related:
                self._by_related.setdefault(href, []).append(entry)
        self._kind = kind
        self._position = {entry: position for position, entry in enumerate(entries)}

    def above(self, child: Entry) -> Entry | None:
        """The entry that holds `child`."""
        linked = self._by_related.get(child.href) or self._by_related.get(child.up)
        path = _owner(child.href or child.up, self._kind)
        by_path = self._by_href.get(path) if path else None
        return self._nearest(by_path or linked or self.entries, child)

    def named_by(self, parent: Entry) -> Entry | None:
        for href in parent.related:
            if self._kind in href and (found := self._by_href.get(_tail(href, self._kind))):
                return self._nearest(found, parent, following=True)
        return None

    def beside(self, entry: Entry, *, following: bool) -> Entry | None:
        return self._nearest(self.entries, entry, following=following)

    def _nearest(
        self, candidates: Sequence[Entry], entry: Entry, *, following: bool = False
    ) -> Entry | None:
        def distance(candidate: Entry) -> tuple[bool, int]:
            ahead = self._position[candidate] - self._position[entry]
            return ahead < 0 if following else ahead > 0, abs(ahead)

        return min(candidates, key=distance, default=None)


def streams(entries: Sequence[Entry]) -> Iterator[Stream]:
    points, readings, types = (
        _Index(entries, kind) for kind in ("UsagePoint", "MeterReading", "ReadingType")
    )
    grouped: dict[tuple[str, str, Entry | None, Entry | None], list[Entry]] = {}
    for block in entries:
        if block.values and (own := block.own_description):
            meter = own.get("meterSerialNumber") or own.get("servicePointId", "")
            yield Stream(meter=meter, label="", point={}, reading_type=own, blocks=[block])
        elif block.values:
            reading = readings.above(block)
            point = points.above(block if "/UsagePoint/" in f"/{block.href}" else reading or block)
            path = _owner(block.href or block.up, "UsagePoint") or (point.href if point else "")
            label = _owner(block.href or block.up, "MeterReading").rpartition("/")[2]
            kind = _reading_type(types, block=block, reading=reading, readings=readings)
            grouped.setdefault((path, label, point, kind), []).append(block)
    names = _names({path for path, *_ in grouped})
    for (path, label, point, kind), blocks in grouped.items():
        yield Stream(
            meter=names[path],
            label=label,
            point=point.resources["UsagePoint"] if point else {},
            reading_type=kind.resources["ReadingType"] if kind else {},
            blocks=blocks,
        )


def _reading_type(
    types: _Index, *, block: Entry, reading: Entry | None, readings: _Index
) -> Entry | None:
    if linked := types.named_by(block) or (reading and types.named_by(reading)):
        return linked
    if len(types.entries) <= 1 or not reading:
        return types.beside(block, following=False)
    if len(types.entries) == len(readings.entries):
        return types.entries[readings.entries.index(reading)]
    raise Unreadable("The file has several reading types and doesn't say which its readings have.")


def _tail(href: str, kind: str) -> str:
    """A reading type is linked to by a full address as well as by a relative one."""
    return href.rpartition(kind)[2] if kind == "ReadingType" else href


def _owner(href: str, kind: str) -> str:
    """The address of the resource of this kind under which `href` lies."""
    head, found, rest = href.partition(f"{kind}/")
    return head + found + rest.partition("/")[0] if found and rest else ""


def _names(paths: set[str]) -> dict[str, str]:
    """Each usage point's number, with its customer's where two have the same."""
    parts = {path: path.split("/") for path in paths}
    counts = Counter(segments[-1] for segments in parts.values())
    return {
        path: segments[-1] if counts[segments[-1]] == 1 else "-".join(segments[-3::2])
        for path, segments in parts.items()
    }
