"""What a column's heading says."""

import re
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise

from metering.reading.answers import Stamps
from metering.reading.cells import words as w
from metering.reading.cells.moments import Clock, parse_clock, parse_span

ID = r"(?: ?(?:id|ids|no|nr|num|number|nbr|name|code|uid|key|identifier|ref|reference))"
METER_RANKS = tuple(
    re.compile(pattern)
    for pattern in (
        rf"(?:electric |utility )?(?:meter|mtr|recorder|zahler|compteur)"
        rf"(?: ?serial| badge|nummer)?{ID}?",
        rf"(?:identifiant )?(?:esi ?id|mprn|mpan|nmi|ean|pod|pdl|prm|cups|icp|spid|sdp|zahlpunkt|"
        rf"(?:service|usage|metering|meter|delivery|supply) ?point){ID}?",
        rf"(?:serial|device|badge|asset){ID}?|(?:service|sa|service agreement|premises?){ID}",
        rf"(?:utility |service |customer |contract )?(?:account|acct|contrat){ID}?",
        rf"(?:site|premises?|facility|building|location|resource|customer|load area|area|"
        rf"household|lcl ?id){ID}?",
        rf"(?:(?:load )?zone|region|node|point){ID}?|id|name",
    )
)
TIME = w.any_word(
    r"""date\w* \w*date days? time\w* \w+time hours? hr he hb ts dt dttm periods? intervals? int
    start\w* end\w* begin\w* from to until utc gmt epoch stamp year yr month datum \w*zeit\w*
    tijd\w* heure horodat\w+ fecha hora ora giorno dato von bis van tot tag jour hhmm slot"""
)
START = w.any_word(r"start\w* begin\w* from hb von van debut inicio desde")
END = w.any_word(r"end(?:s|e|ing|time|date)? to until stop finish he bis tot fin hasta eind\w*")
# Dates that are about the record and not about the reading.
BOOKKEEPING = w.any_word(
    r"""revis\w+ updated? created? modified inserted bill\w* invoice publish\w* extract\w* run
    downloaded processed loaded received exported report"""
)
DURATION = w.any_word(r"duration length resolution granularity interval minutes seconds")
QUALITY = w.any_word(
    r"quality qual qc status flags? estimated? est actual notes? comments? remarks? valid\w* method"
)
UNIT = w.any_word(r"units? uom measure\w* einheit eenheid unite unidad")
CHANNEL = w.any_word(r"channel chan ch direction flow register type suffix obis commodity metric")
TIME_ZONE = re.compile(r"\btime ?zone\b|\btz\b|\boffset\b")
DEMAND = w.any_word(r"\w*demand loads? power leistung puissance vermogen potencia")
VALUE = w.any_word(r"values? val readings? reads? quantity qty amount volume wert waarde valeur")
NET = w.any_word("net netto")
TIME_OF_USE = r"(?:on|off|mid|part\w*|super|ultra)[-_]?(?:off[-_])?peak shoulder"
# Columns that add up to one meter's load.
PART = w.any_word(rf"{TIME_OF_USE} (?:tariff?|tier|rate|t)_?[1-4] phase_[abc123]")
PERIOD_SUFFIX = re.compile(rf"[-\s(]+{w.any_word(TIME_OF_USE).pattern}\)?$", re.IGNORECASE)
REGISTER = w.any_word(r"register_read\w* (?:za?e?hler|meter)stand")
# Not the interval's load, though given in its unit.
DERIVED = w.any_word(
    r"""daily monthly day_total cumulative cum running ytd forecast\w* predicted baseline
    expected budget previous prior last_year capacity contract\w* limit loss\w* pct percent\w*"""
)
UNRELATED = w.any_word(
    r"""temp\w* weather humidity wind deg\w* [hc]dd current freq\w* hz co_?2 carbon emissions?
    factor rate tariff tou multiplier constant id no nr nbr num number count index row seq\w*
    version week\w* dow holiday season zip lat\w*ude lon\w*ude code dst ptid occupancy diff
    (?:dry|wet)_?bulb dew_?(?:point|pnt)"""
)
FILLER = w.any_word(
    r"""\d+_?(?:min\w*|m) half_hourly hourly hour hh per intervals? total real active actual
    electric\w* elec metered meter site grid average avg mean in of the est estimated integrated
    peak max\w* billed gross raw data system"""
)
CLOCK_LABEL_WORDS = re.compile(
    r"(?i)(?<![a-z])(?:hour|hr|he|hb|hh|h|ending|beginning|end|start|interval|int|period|p|q|i|t|v|"
    r"[km]?wh?|usage|value|val|reading|load|demand|energy|consumption|qty)(?![a-z.])|"
    r"[_#()\[\]]"
)
MIN_CLOCK_LABELS = 20


def meter_rank(text: str) -> int | None:
    """How surely a label, as `words`, names a meter. Zero is surest."""
    return next((rank for rank, name in enumerate(METER_RANKS) if name.fullmatch(text)), None)


def edge_of(heading: str) -> Stamps | None:
    text = w.words(heading)
    start, end = START.search(text), END.search(text)
    if bool(start) == bool(end):
        return None
    return Stamps.START if start else Stamps.END


@lru_cache(maxsize=1 << 15)
def own_words(heading: str) -> str:
    """What is left of a heading without the words that any column of load might have."""
    text = w.words(heading)
    for pattern in (w.ANY_UNIT, w.DELIVERED, w.RECEIVED, w.CONSUMED, DEMAND, VALUE, NET, FILLER):
        text = pattern.sub("", text)
    return " ".join(text.split())


def meter_in(heading: str) -> str:
    """The meter that a heading such as '007731 Delivered (kWh)' names."""
    trailing = (
        r"[km]?wh?|usage|consumption|demand|energy|delivered|received|import|export|"
        r"net|del|rec|load"
    )
    name = re.sub(rf"(?i)(?:[\s_:,/(\[-]+(?:{trailing})[)\]]?)+$", "", heading[:200])
    name = re.sub(r"(?i)^(?:[km]wh?|delivered|received|import|export)[\s_:-]+", "", name)
    return re.sub(r"(?i)^meter(?: id| no\.?| number)?[\s:#]+(?=\d{3})", "", name).strip()


def meter_in_cell(cell: str) -> str:
    """A portal may list one meter under each of its rate's periods: '0042 - Off-Peak'."""
    name, periods = PERIOD_SUFFIX.subn("", cell[-200:])
    return meter_in(name) if periods else " ".join(cell.split())


def clock_label(heading: str) -> tuple[Clock, Clock | None] | None:
    """The time, or the start and end, for which a column of a day's readings stands."""
    # Blanking a lone "p" must not turn 1 p into the morning.
    text = re.sub(r"(?i)(\d) ?([ap])$", r"\1 \2m", heading)
    text = " ".join(CLOCK_LABEL_WORDS.sub(" ", text).lower().split())
    if (span := parse_span(text)) and span[0].clock and not span[0].date:
        return span[0].clock, span[1].clock
    return (clock, None) if (clock := parse_clock(text)) else None


def clock_labels(headings: Sequence[str]) -> dict[int, tuple[Clock, Clock | None]]:
    """The labels by column, if these headings step evenly through a day."""
    if len(headings) < MIN_CLOCK_LABELS:
        return {}
    labels = {index: label for index, cell in enumerate(headings) if (label := clock_label(cell))}
    values = list(dict.fromkeys(start.value for start, _ in labels.values()))
    steps = [after - before for before, after in pairwise(values)]
    # As HHMM, the step across each hour is 40 more than the others.
    usual = min(steps[:2], default=0)
    even = sum(step in (usual, usual + 40) and step > 0 for step in steps)
    starts_early = bool(values) and values[0] <= usual + 60
    return labels if starts_early and even >= max(MIN_CLOCK_LABELS, 0.8 * len(steps)) else {}
