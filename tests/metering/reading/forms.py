"""Writes a known load in a random combination of the forms that meter files take."""

from datetime import UTC, datetime, timedelta
from itertools import groupby
from random import Random
from zoneinfo import ZoneInfo

from tests.metering.reading import saving

ZONES = {"America/Chicago": ("03-08", "11-01"), "Europe/Berlin": ("03-29", "10-25")}
DATES = ["%Y-%m-%d", "%m/%d/%Y", "%d/%m/%Y", "%m/%d/%y", "%d.%m.%Y", "%d-%b-%Y", "%Y/%m/%d"]
CLOCKS = ["%H:%M", "%H:%M:%S", "%I:%M %p", "%I:%M:%S %p"]
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"]
WATTS_PER = {"W": 1, "k": 10**3, "M": 10**6}


class Form:
    """Three days of load: in `watts` by meter and start, and in `content` as a file."""

    def __init__(self, seed):
        self.random = Random(seed)
        pick = self.random.choice
        self.zone = ZoneInfo(pick(list(ZONES)))
        self.minutes = pick([5, 10, 15, 15, 30, 30, 60, 60, 60, 60])
        self.shape = pick(["readings", "readings", "meters", "days", "sections"])
        self.unit = pick(["Wh", "kWh", "MWh", "W", "kW", "MW"])
        self.unit_in = pick(["heading", "title", "answer"])
        self.saved_as = pick(["text", "text", "text", "xlsx", "xls"][: 4 + (self.minutes > 5)])
        self.separator, self.decimal = pick([",.", ",.", ";.", ";,", "\t.", "\t,", "|."])
        self.grouped, self.blank = pick([False, True]), pick(["", "N/A", "-", "null"])
        self.date, self.clock = pick(DATES), pick(CLOCKS)
        self.timing = pick(list(self._timings(datetime.now(UTC))))
        self.absolute = self.shape != "days" and self.timing in ("offset", "epoch", "utc and local")
        self.answers = {"timezone": None if self.absolute else self.zone.key}
        self.watts = self._load(pick([*ZONES[self.zone.key], "07-14", "01-02"]))
        self.content = self._saved(self._titles() + getattr(self, f"_by_{self.shape}")())

    def _load(self, middle_day):
        middle = datetime.fromisoformat(f"2026-{middle_day}").replace(tzinfo=self.zone)
        first, last = ((middle + timedelta(days=n)).timestamp() for n in (-1, 2))
        self.starts = range(int(first), int(last), self.minutes * 60)
        gap = self.starts[-9]
        return {
            # Multiples of 60 W come to whole Wh over any number of minutes.
            meter: {at: 60 * self.random.randint(9_000, 90_000) for at in self.starts if at != gap}
            for meter in ["007731", "A-0042"][: self.random.randint(1, 2)]
        }

    def _titles(self):
        rows = [["Société Générale d'Électricité"], []] * self.random.randint(0, 1)
        if self.unit_in == "answer":
            self.answers["unit"] = self.unit
        return rows + [["Unit of measure", self.unit]] * (self.unit_in == "title")

    def _heading(self, name):
        return f"{name} ({self.unit})".strip() if self.unit_in == "heading" else name

    def _value(self, meter, at):
        if at not in self.watts[meter]:
            return self.blank
        hours = self.minutes / 60 if self.unit.endswith("h") else 1
        value = round(self.watts[meter][at] * hours / WATTS_PER[self.unit[0]], 6)
        if self.saved_as != "text":
            return value
        spelled = f"{value:,.6f}" if self.grouped else f"{value:.6f}"
        return spelled.translate(str.maketrans(",.", ".,")) if self.decimal == "," else spelled

    def _timings(self, start):
        """By name, the headings of a way to write one interval, and its cells."""
        end = (start + timedelta(minutes=self.minutes)).astimezone(self.zone)
        short = (start + timedelta(minutes=self.minutes - 1)).astimezone(self.zone)
        utc, local, both = start, start.astimezone(self.zone), f"{self.date} {self.clock}"
        naive = local.replace(tzinfo=None)
        day, clock = f"{local:{self.date}}", f"{local:{self.clock}}"
        serial = (naive - datetime.fromisoformat("1899-12-30")) / timedelta(days=1)
        return {
            "together": {"Timestamp": f"{local:{both}}" if self.saved_as == "text" else naive},
            "apart": {"Date": day, "Time": clock},
            "a second late": {"Date": day, "Start Time": f"{local:%H:%M}:01"},
            "end": {"Interval Ending": f"{end:{both}}"},
            "24:00": {"Date": day, "Time": f"{end:%H:%M}".replace("00:00", "24:00")},
            "start and end": {"Start": f"{local:{both}}", "End": f"{end:{both}}"},
            "inclusive end": {"Date": day, "From": clock, "To": f"{short:{self.clock}}"},
            "span": {"Period": f"{local:{both}} to {end:{both}}"},
            "offset": {"Time": local.isoformat()},
            "utc and local": {"Local Time": f"{local:{both}}", "UTC Time": f"{utc:{both}}"},
            "epoch": {"Time": str(int(utc.timestamp()))},
            "serial": {"Date/Time": f"{serial:.8f}"},
        }

    def _table(self, headings, rows):
        """`rows` pairs each start with the cells that follow its time."""
        timed = [(self._timings(datetime.fromtimestamp(at, UTC))[self.timing], c) for at, c in rows]
        case = self.random.choice([str, str.upper, str.lower])
        header = [*map(case, timed[0][0]), *headings]
        body = [[*time.values(), *cells] for time, cells in timed]
        if self.absolute:
            self.random.shuffle(body)
        elif self.random.random() < 0.3:
            body.reverse()
        for aside in self.random.sample([[], header, ["Note: see the back of your bill"]], 2):
            body.insert(self.random.randint(2, len(body)), aside)
        return [header, *body]

    def _by_readings(self):
        pairs = [(meter, at) for meter in self.watts for at in self.starts]
        if self.random.random() < 0.5:
            pairs.sort(key=lambda pair: pair[1])
        rows = [(at, [meter, 4, self._value(meter, at), 7, 71]) for meter, at in pairs]
        return self._table(["Meter", "Cost", self._heading("Value"), "kVARh", "Temp °F"], rows)

    def _by_meters(self):
        rows = [(at, [self._value(meter, at) for meter in self.watts]) for at in self.starts]
        return self._table([self._heading(meter) for meter in self.watts], rows)

    def _by_sections(self):
        rows = []
        for meter in self.watts:
            readings = [(at, [self._value(meter, at)]) for at in self.starts]
            table = self._table([self._heading("Value")], readings)
            rows += [["Meter Number:", meter], *table, ["Total", 12345], []]
        return rows

    def _by_days(self):
        """Intervals are numbered through each day, so the long day fills an hour more."""
        width = 25 * 60 // self.minutes
        rows = [["Meter", "Date", *(self._heading(str(n + 1)) for n in range(width))]]
        for meter in self.watts:
            by_day = groupby(self.starts, lambda at: datetime.fromtimestamp(at, self.zone).date())
            rows += [
                [meter, f"{day:{self.date}}", *(self._value(meter, at) for at in starts)]
                for day, starts in by_day
            ]
        return rows

    def _saved(self, rows):
        pick = self.random.choice
        if self.saved_as == "text":
            pad, quoted = pick([("", False), ("", True), (" ", False)])
            content = saving.text(
                [[f"{pad}{cell}{pad}" for cell in row] for row in rows],
                separator=self.separator,
                line_end=pick(["\n", "\r\n", "\r"]),
                quoted=quoted,
                encoding=pick(ENCODINGS),
            )
        else:
            content = getattr(saving, self.saved_as)(About=[["Your usage report"]], Data=rows)
        return pick([bytes, bytes, saving.gzipped, lambda data: saving.zipped({"a": data})])(
            content
        )
