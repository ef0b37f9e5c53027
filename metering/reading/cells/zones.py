"""Time zones as files name them."""

import re
from datetime import UTC, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

from rulebook.load import HOUR_SECONDS

ABBREVIATIONS = {
    -10: "hst",
    -9: "akst",
    -8: "pst akdt",
    -7: "mst pdt",
    -6: "cst mdt",
    -5: "est cdt",
    -4: "ast edt",
    -3: "adt",
    0: "z utc gmt",
    1: "bst cet",
    2: "cest eet",
    3: "eest",
    10: "aest",
    11: "aedt",
}
OFFSET_HOURS = {name: hours for hours, names in ABBREVIATIONS.items() for name in names.split()}
REGIONS = {
    "eastern": "America/New_York",
    "central": "America/Chicago",
    "mountain": "America/Denver",
    "pacific": "America/Los_Angeles",
}
BY_INITIAL = {region[0]: name for region, name in REGIONS.items()}
COMMON_ZONES = (
    *REGIONS.values(),
    "America/Phoenix",
    "America/Halifax",
    "Europe/London",
    "Europe/Berlin",
)
OFFSET = re.compile(r"(?:utc|gmt)? ?([-+−]) ?(\d\d?)(?::?([0-5]\d))?")
REGION = re.compile(
    r"\b(eastern|central|mountain|pacific)(?: (standard|daylight|prevailing))?"
    r"(?: savings?)?(?= time\b|$| ?\()"
)


def fixed_zone(offset_seconds: int) -> tzinfo:
    return timezone(timedelta(seconds=offset_seconds)) if offset_seconds else UTC


def iana_zone(name: str) -> ZoneInfo | None:
    key = _iana_names().get(name.strip().lower())
    return ZoneInfo(key) if key else None


@cache
def _iana_names() -> dict[str, str]:
    return {name.lower(): name for name in available_timezones() - {"localtime"}}


def parse_offset(text: str) -> int | None:
    """Seconds east of UTC, from lower-case text such as 'z', '-05:00' or 'edt'."""
    text = text.strip(" ()")
    if text in OFFSET_HOURS:
        return OFFSET_HOURS[text] * HOUR_SECONDS
    match = OFFSET.fullmatch(text)
    if not match or int(match[2]) > 14:
        return None
    return (int(match[2]) * HOUR_SECONDS + int(match[3] or 0) * 60) * (1 if match[1] == "+" else -1)


def find_zone(text: str) -> tzinfo | None:
    """The zone in a phrase that is known to be about time."""
    for name in re.findall(r"[A-Za-z]+(?:/[A-Za-z_+\d-]+)+", text):
        if zone := iana_zone(name):
            return zone
    text = text.lower().replace("_", " ").strip()
    if zone_of_region := _regional_zone(text):
        return zone_of_region
    if match := re.search(rf"\b(?=utc|gmt){OFFSET.pattern}", text):
        offset = parse_offset(match[0])
        return None if offset is None else fixed_zone(offset)
    names = set(re.findall(r"\b[a-z]{3,4}\b(?!\. ?[a-z]+ ?[=:])", text)) & OFFSET_HOURS.keys()
    # Central European Time is commonly written CET in summer too.
    if names & {"cet", "cest"}:
        return ZoneInfo("Europe/Berlin")
    if "bst" in names:
        return ZoneInfo("Europe/London")
    offsets = {OFFSET_HOURS[name] for name in names}
    return fixed_zone(offsets.pop() * HOUR_SECONDS) if len(offsets) == 1 else None


def _regional_zone(text: str) -> tzinfo | None:
    if match := re.search(r"\b([ecmp])(?:pt\b|st\b.*\b\1dt\b|dt\b.*\b\1st\b)", text):
        return ZoneInfo(BY_INITIAL[match[1]])
    if match := REGION.search(text):
        if match[2] == "standard":
            return fixed_zone(OFFSET_HOURS[f"{match[1][0]}st"] * HOUR_SECONDS)
        if match[2] or not re.search(r"\b[ecmp]st\b", text):
            return ZoneInfo(REGIONS[match[1]])
    # Nobody keeps daylight time in winter, so to name it is to name a clock that changes.
    if match := re.search(r"\b([ecmp])dt\b|(?:^|\(|\bin |\btime |zone:? )([ecmp])t\b", text):
        return ZoneInfo(BY_INITIAL[match[1] or match[2]])
    return None


def zone_in_cell(cell: str) -> tzinfo | None:
    """The zone in a column of zones, where an offset may be bare hours or minutes."""
    if re.fullmatch(r"[-+]?\d{1,3}", cell) and abs(int(cell)) <= 14 * 60:
        return fixed_zone(int(cell) * (HOUR_SECONDS if abs(int(cell)) <= 14 else 60))
    offset = parse_offset(cell.lower())
    return find_zone(cell) if offset is None else fixed_zone(offset)
