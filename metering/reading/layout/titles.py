"""What the rows around a table say about it: the meter, the unit, the zone."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import tzinfo

from metering.reading.answers import Stamps, Unit
from metering.reading.cells import words as w
from metering.reading.cells.moments import parse_duration, parse_moment
from metering.reading.cells.zones import find_zone
from metering.reading.channel import Direction
from metering.reading.layout.details import (
    COMMODITY_KEY,
    DIRECTION_KEY,
    LENGTH_KEY,
    UNIT_KEY,
    labelled_values,
)
from metering.reading.layout.headings import METER_RANKS, meter_rank
from metering.reading.layout.locate import is_written_time
from metering.reading.sources.rows import Row

# A title may name a meter or its account. A customer's name is not a meter's.
LAST_TITLE_RANK = 3
ABOUT_TIME = w.any_word(r"times? timezone zone tz hours? timestamps? stamps? dates? intervals? utc")
NOT_ABOUT_READINGS = w.any_word(
    r"peak max\w* min\w*mum contract\w* capacity rate tariff address street limit size plc"
)
# When and where a report was printed says nothing of its readings.
PRINTED = w.any_word("generated print(?:ed)? created run downloaded exported address call office")
ABOUT_THE_FILE = re.compile(
    r"(?i)\W*(?:(?:ex|im)port(?:ed)?|generated|produced|received)(?:\s*:\s*\S| by | - \d|\W+\d)"
)
EDGE = re.compile(
    r"\b(?:hours?|intervals?|periods?) (?:(ending)|beginning|starting)\b(?! (?:on )?(?:\d|\w+ \d))"
    r"|\b(?:(end)|start|beginning) of (?:the |each )?(?:hour|interval)"
    r"|\b(?:are|mark|marks|is) (?:the )?intervals? (?:(ends?)|starts?)\b"
)
# Beside these words alone, "received" or "export" is about energy and not about the file.
SECTION_WORDS = w.any_word(
    r"""energy electric\w* kwh mwh wh kw mw channel section readings intervals? net grid the by to
    from customer utility usage consumption active real in meter direction solar \d+"""
)
METER_IN_PROSE = re.compile(
    r"(?i)\b(meter|account|esiid|mprn|mpan|nmi)(?: (?:number|no\.?|id))?[ :#]+([\w-]*\d[\w-]*)"
    r"(?![\w/:-]| ?min)"
)


@dataclass(frozen=True, kw_only=True)
class Facts:
    """What the titles read so far have stated."""

    meter: str = ""
    meter_rank: int = len(METER_RANKS)
    unit: Unit | None = None
    # As in "Total: 812 kWh", which says nothing of a column of demand.
    unit_is_of_a_total: bool = False
    # What the readings measure, if not electricity.
    other_quantity: str = ""
    direction: Direction | None = None
    zone: tzinfo | None = None
    stamps: Stamps | None = None
    length_seconds: int = 0
    multiplier: str = ""
    # As written, for a table whose rows give only the time of day.
    date: str = ""

    def after(self, rows: Sequence[Row]) -> "Facts":
        """The facts for the readings that follow these rows."""
        pairs = [(w.words(key), value) for key, value in labelled_values(rows)]
        lines = [" ".join(row.filled) for row in rows]
        facts = self._with_meter(pairs, lines)._with_unit(pairs, lines)
        return replace(
            facts,
            direction=facts._direction(pairs, lines) or facts.direction,
            zone=_zone(pairs, lines) or self.zone,
            stamps=_stamps(lines) or self.stamps,
            length_seconds=_length_seconds(pairs) or self.length_seconds,
            multiplier=_multiplier(pairs) or self.multiplier,
            date=_date(rows) or self.date,
        )

    def _with_meter(self, pairs: list[tuple[str, str]], lines: list[str]) -> "Facts":
        prose = [
            (key.lower(), value) for line in lines for key, value in METER_IN_PROSE.findall(line)
        ]
        named = [
            (rank, value)
            for key, value in pairs + prose
            if (rank := meter_rank(key)) is not None and meter_rank(w.words(value)) is None
        ]
        rank, meter = min(named, key=lambda pair: pair[0], default=(len(METER_RANKS), ""))
        if rank > min(self.meter_rank, LAST_TITLE_RANK) or meter == self.meter:
            return self
        direction = None if self.meter else self.direction
        return replace(self, meter=meter, meter_rank=rank, direction=direction)

    def _with_unit(self, pairs: list[tuple[str, str]], lines: list[str]) -> "Facts":
        for key, value in pairs:
            if UNIT_KEY.fullmatch(key) and (w.find_unit(value) or w.other_quantity(value)):
                return self._measuring(w.find_unit(value), other=w.other_quantity(value))
        for key, value in pairs:
            if COMMODITY_KEY.fullmatch(key) and _is_gas(value):
                return self._measuring(None, other=w.other_quantity(value))
        lines = [line for line in lines if _may_give_unit(line)]
        units = {
            unit
            for line in lines
            if not w.MONEY.search(w.words(line))
            for unit in w.find_units(line)
        }
        if units:
            total = all(w.is_total(line) for line in lines if w.find_units(line))
            return self._measuring(units.pop() if len(units) == 1 else None, total=total)
        for line in lines:
            if re.search(r"\b(?:therms?|ccf|kvarh?|gas (?:usage|consumption))\b", w.words(line)):
                return self._measuring(None, other=w.other_quantity(line))
        return self

    def _measuring(self, unit: Unit | None, *, other: str = "", total: bool = False) -> "Facts":
        return replace(self, unit=unit, other_quantity=other, unit_is_of_a_total=total)

    def _direction(self, pairs: list[tuple[str, str]], lines: list[str]) -> Direction | None:
        for key, value in reversed(pairs):
            if NOT_ABOUT_READINGS.search(key):
                continue
            if DIRECTION_KEY.fullmatch(key) and (direction := self.direction_in_title(value)):
                return direction
            if key.endswith("direction") and (direction := w.find_direction(value)):
                return direction
        return next(filter(None, map(self.direction_in_title, reversed(lines))), None)

    def direction_in_title(self, title: str) -> Direction | None:
        text = w.words(title.replace(self.meter, "") if len(self.meter) > 1 else title)
        if ABOUT_THE_FILE.match(title):
            return None
        if SECTION_WORDS.sub("", w.RECEIVED.sub("", w.DELIVERED.sub("", text))).strip():
            # In "Received (sent back by the customer)" the first words decide.
            head = re.split(r"\(| - ", title)[0]
            return self.direction_in_title(head) if head != title and len(title) < 80 else None
        # "Energy export" is as likely the name of a download, unless imports came before it.
        if re.search(r"\bexport\b", text) and not self.direction and "grid" not in text:
            return None
        consumed = re.search(r"\b(?:usage|consumption)\b", text) and not w.RECEIVED.search(text)
        return w.find_direction(text) or (Direction.DELIVERED if consumed else None)


def _may_give_unit(line: str) -> bool:
    """A year's "5 MWh" says nothing of the readings. Their own total in kWh does."""
    text = w.words(line)
    quantity = re.search(r"(?i)\d ?(?:[km]?wh|[km]w)$", line)
    own_total = w.is_total(line) and w.find_unit(line) is Unit.KWH
    return not NOT_ABOUT_READINGS.search(text) and (own_total or not quantity)


def _is_gas(value: str) -> bool:
    return bool(w.GAS_OR_WATER.search(w.words(value))) and "electric" not in value.lower()


def _zone(pairs: list[tuple[str, str]], lines: list[str]) -> tzinfo | None:
    for key, value in pairs:
        if re.search(r"time ?zone|^tz$|zeitzone|utc offset", key):
            return find_zone(value) or find_zone(f"utc{value}")
    for line in lines:
        text = w.words(line)
        about_time = ABOUT_TIME.search(text) or re.search(r"\((?:[ECMP][SP]T|GMT)\)", line)
        stamped = re.search(r"\d:\d\d", re.sub(r"(?i)(?:utc|gmt) ?[-+][\d:]+", "", line))
        if about_time and not stamped and not PRINTED.search(text) and (zone := find_zone(line)):
            return zone
    return None


def _stamps(lines: list[str]) -> Stamps | None:
    for line in lines:
        if match := EDGE.search(w.words(line)):
            return Stamps.END if any(match.groups()) else Stamps.START
    return None


def _length_seconds(pairs: list[tuple[str, str]]) -> int:
    lengths = (parse_duration(value) for key, value in pairs if LENGTH_KEY.fullmatch(key))
    return next(filter(None, lengths), 0)


def _date(rows: Sequence[Row]) -> str:
    """The last date that stands alone in its row, or after a plain label."""
    for row in reversed(rows):
        text = re.sub(r"(?i)^(?:\w+ )?(?:date|day)\b[: ]*", "", " ".join(row.filled))
        printed = PRINTED.search(w.words(" ".join(row.filled)))
        if not printed and is_written_time(text) and (moment := parse_moment(text)) and moment.date:
            return text
    return ""


def _multiplier(pairs: list[tuple[str, str]]) -> str:
    values = (value for key, value in pairs if re.search(r"multiplier$|meter constant$", key))
    return next(values, "")
