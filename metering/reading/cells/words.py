"""The words by which files name units, directions and things that aren't load."""

import re
import unicodedata
from functools import lru_cache

from metering.reading.answers import Unit
from metering.reading.channel import Direction


def any_word(alternatives: str) -> re.Pattern[str]:
    """A pattern for text from `words`. Alternatives are parted by white space; _ is a space."""
    return re.compile(rf"\b(?:{'|'.join(alternatives.split()).replace('_', ' ')})\b")


UNITS = {
    Unit.KWH: r"k_?whr?s? k_w_h kw_h(?:rs?|ours?)? kilo_?watt_?hours?",
    Unit.MWH: r"m_?whr?s? mw_h(?:rs?|ours?)? mega_?watt_?hours?",
    Unit.WH: r"whr?s? watt_?hours?",
    Unit.KW: r"k_?wd? kilo_?watts?",
    Unit.MW: r"m_?w mega_?watts?",
    Unit.W: r"watts? w$",
}
UNIT_PATTERNS = {unit: any_word(alternatives) for unit, alternatives in UNITS.items()}
ANY_UNIT = any_word(" ".join(UNITS.values()))
DELIVERED = any_word(
    r"""delivered delivery del dlvd import(?:s|ed)? from_(?:the_)?grid forward fwd inflow
    purchased offtake afname \w*bezug levering soutirage"""
)
RECEIVED = any_word(
    r"""received rec rcvd export(?:s|ed)? generat(?:ion|ed) gen surplus to_(?:the_)?grid reverse
    outflow returned sold feed_?in injec\w+ (?:netz)?einspeis\w+ teruglevering
    produc(?:ed|tion)"""
)
FROM_THE_SITE = re.compile(
    r"(?P<taken>received (?:by (?:the )?customer|from (?:the )?(?:grid|utility)))"
    r"|delivered (?:by (?:the )?customer|to (?:the )?(?:grid|utility))"
)
CONSUMED = any_word(
    r"""usages? used? consum\w+ consommation \w*verbrauch verbruik forbrug forbruk forbrukning
    kulutus energy energie energia"""
)
GAS_OR_WATER = any_word(
    r"""therms? thm ccf mcf hcf m_?3 cubic_\w+ gal gallons? lit(?:er|re)s? mmbtu dth
    (?:natural_)?gas water"""
)
NOT_REAL_POWER = any_word(
    r"[km]?varh?r? [km]?vah? kqh? reactive apparent blind\w+ power_factor pf volts? voltage amps?"
)
MONEY = any_word(
    r"""costs? prices? charges? dollars? cents? usd eur gbp cad lmp lbmp rrp kosten preis prix
    per_[km]?wh"""
)
ESTIMATED = re.compile(
    r"^(?:e|es|est|s|sub|f|\*|e ?\d+)$|(?<!not )(?<!non )\b(?:estim|substitut|interpol|gescha|"
    r"ersatz|edited|projected|calculated|derived)"
)
TOTAL = re.compile(
    r"(?:(?:grand|daily|day|monthly|month|period|meter|account|sub) ?)?"
    r"(?:totals?|totaal|sum|summe|summary|gesamt|average|avg|mean|max(?:imum)?|min(?:imum)?)\b"
    r"|.*\b(?:sub)?totals?$"
)
# Channel codes of British, Australian, OBIS and MV-90 files.
CODES = {
    Direction.DELIVERED: re.compile(r"d|i|ai|(?:\w+#)?e\d|kwh\+|(?:1-\d:)?1\.(?:8|29)\.\d"),
    Direction.RECEIVED: re.compile(r"r|g|ae|(?:\w+#)?b\d|kwh-|(?:1-\d:)?2\.(?:8|29)\.\d"),
}
REACTIVE_CODE = re.compile(r"r[ie]|(?:\w+#)?[qk]\d|[rq][-+]|[-+][rq]|(?:1-\d:)?[3-8]\.(?:8|29)\.\d")
# Signs and codes that stand for a word.
SIGNS = {
    re.compile(r"(?i)(?:[$€£¢]|\b(?:p|c|ct))\s*/|[$€£¢]"): "cost",
    re.compile(r"%"): "pct",
    re.compile(
        r"(?i)^(?:a\+|\+a)(?!\w)|(?<![\w.])(?:1-\d:)?1\.(?:8|29)\.0|(?<=wh)[ _]in$"
    ): "import",
    re.compile(
        r"(?i)^(?:a-|-a)(?!\w)|(?<![\w.])(?:1-\d:)?2\.(?:8|29)\.0|(?<=wh)[ _]out$"
    ): "export",
}


@lru_cache(maxsize=1 << 14)
def words(text: str) -> str:
    """Lower-case words without accents, parted by single spaces, however they were joined."""
    text = unicodedata.normalize("NFKD", text[:500])
    text = "".join(char for char in text if not unicodedata.combining(char))
    for sign, word in SIGNS.items():
        text = sign.sub(f" {word} ", text)
    text = re.sub(
        r"(?i:kvarh?|[km]wh)(?![a-z])|[kKM]W(?![a-z])|[kM]VAh?", lambda m: f" {m[0].lower()} ", text
    )
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][A-Za-z])|(?<=[A-Za-z]{2})(?=\d)", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text.lower()))


def find_units(text: str) -> set[Unit]:
    text = words(re.sub(r"[(\[][Ww][)\]]", " watts ", text))
    found = set()
    for unit, pattern in UNIT_PATTERNS.items():
        text, count = pattern.subn("", text)
        if count:
            found.add(unit)
    return found


def find_unit(text: str) -> Unit | None:
    units = find_units(text)
    return units.pop() if len(units) == 1 else None


def find_direction(text: str) -> Direction | None:
    """The direction that a heading or a channel's name gives, if it gives just one."""
    text = re.sub(
        r"\b(?:excl\w*|without|less|net of) \w+|\bgen\w* (?:service|supply)", "", words(text)
    )
    # Directions are named as the utility sees them, unless the words say otherwise.
    if match := FROM_THE_SITE.search(text):
        return Direction.DELIVERED if match["taken"] else Direction.RECEIVED
    delivered, received = DELIVERED.search(text), RECEIVED.search(text)
    if bool(delivered) == bool(received):
        return None
    return Direction.DELIVERED if delivered else Direction.RECEIVED


def direction_of_code(cell: str) -> Direction | None:
    return next((way for way, code in CODES.items() if code.fullmatch(cell.lower())), None)


def other_quantity(text: str) -> str:
    """What a unit or a channel's name measures, where that isn't real electric power."""
    if REACTIVE_CODE.fullmatch(text.lower()):
        return f"reactive power ({text})"
    text = words(text)
    if match := GAS_OR_WATER.search(text):
        return f"gas or water ({match[0]})"
    if match := NOT_REAL_POWER.search(text):
        return f"reactive power or another electrical quantity ({match[0]})"
    if MONEY.search(text):
        return "prices or costs"
    return "temperatures" if re.search(r"\btemp(?:erature)?\b|^deg", text) else ""


def is_total(cell: str) -> bool:
    return TOTAL.match(words(cell)) is not None
