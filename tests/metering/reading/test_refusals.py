"""Files of the wrong kind, and files past a limit."""

import pytest

from metering.reading import Unreadable, limits
from tests.metering.reading import saving
from tests.metering.reading.feeds import feed, hours, stream
from tests.metering.reading.seen import table

HOURS = [f"2025-07-14 {hour:02}:00" for hour in range(24)]
READINGS = table("Meter,Time,kWh", [(meter, at, 1) for meter in "ABC" for at in HOURS]).encode()
WRONG_KINDS = [
    ("a PDF", b"%PDF-1.7\n1 0 obj"),
    ("a picture", b"\x89PNG\r\n\x1a\n"),
    ("a document", saving.zipped({"[Content_Types].xml": "", "word/document.xml": ""})),
    ("JSON", '{"readings": []}'),
    ("empty", b""),
    ("empty", saving.zipped({})),
    ("binary data", bytes(range(256))),
    ("not Green Button", "<invoice><total>5</total></invoice>"),
    ("monthly totals", "Month,kWh\nJan 2025,800\nFeb 2025,700\n"),
    ("monthly totals", "From,To,kWh\n1/15/2025,2/14/2025,800\n2/15/2025,3/14/2025,700\n"),
    ("daily totals", "Date,kWh\n2025-07-14,30\n2025-07-15,28\n2025-07-16,31\n"),
    ("gas", table("Time,Therms", [(at, 1) for at in HOURS])),
    ("gas", table("Time,Usage,Units", [(at, 1, "CCF") for at in HOURS])),
    ("gas", feed(stream(hours([1, 2]), uom=169))),
    ("prices", table("Time,Equipment,LMP", [(at, "", 25.5) for at in HOURS])),
    ("less than a minute", table("Time,kW", [(f"{HOURS[0]}:{n}0", 1) for n in range(6)])),
    ("no readings", "Meter,Time,kWh\n"),
    ("damaged", saving.gzipped(READINGS)[:-20]),
    ("damaged", saving.xlsx(Data=[["Time", "kWh"]])[:-50]),
    ("damaged", feed(stream(hours([1, 2])))[:-40]),
]


@pytest.mark.parametrize(("kind", "content"), WRONG_KINDS, ids=[kind for kind, _ in WRONG_KINDS])
def test_a_wrong_kind_of_file_is_named(read, kind, content):
    with pytest.raises(Unreadable, match=kind):
        read(content, unit="kWh")


@pytest.mark.parametrize(
    ("limit", "value", "content", "what"),
    [
        ("FILE_BYTES", 1000, READINGS, "bytes"),
        ("UNPACKED_BYTES", 1000, saving.gzipped(READINGS), "bytes unpacked"),
        ("UNPACKED_BYTES", 1000, saving.zipped({"a": READINGS}), "bytes unpacked"),
        ("WORKBOOK_UNPACKED_BYTES", 1000, saving.xlsx(Data=[["a"]]), "bytes unpacked for a"),
        ("ARCHIVE_MEMBERS", 1, saving.zipped({"a": READINGS, "b": READINGS}), "files"),
        ("ARCHIVE_DEPTH", 1, saving.gzipped(saving.gzipped(READINGS)), "archives"),
        ("ROWS", 72, READINGS, "rows"),
        ("READINGS", 71, READINGS, "readings"),
        ("METERS", 2, READINGS, "meters"),
        ("DISTINCT_TIMES", 23, READINGS, "different dates and times"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_limit_is_named(read, monkeypatch, limit, value, content, what):
    monkeypatch.setattr(limits, limit, value)

    with pytest.raises(Unreadable, match=f"over the limit of {value:,} {what}"):
        read(content)


@pytest.mark.parametrize(
    ("content", "what"),
    [
        ("a," * 20_000 + "\n", "16,384 columns"),
        ("1" * 2_000_000, "1,000,000 bytes in a line"),
        ("<feed>" + "<a>" * 100, "64 levels of XML depth"),
        (saving.xlsx(Data=[["a"], *[[]] * 5000, [""] * 16_000 + ["b"]]), "30,000,000 cells"),
    ],
    ids=["columns", "line", "depth", "a far-off cell"],
)
def test_a_small_file_of_vast_extent_is_refused(read, content, what):
    with pytest.raises(Unreadable, match=f"over the limit of {what}"):
        read(content)


@pytest.mark.parametrize("pack", [saving.gzipped, lambda content: saving.zipped({"a": content})])
def test_an_archive_that_unpacks_out_of_all_proportion_is_refused(read, monkeypatch, pack):
    monkeypatch.setattr(limits, "ANY_RATIO_BYTES", 100_000)

    with pytest.raises(Unreadable, match="250 bytes unpacked for each byte packed"):
        read(pack(b"0" * 3_000_000))


def test_xml_entities_are_off(read, tmp_path):
    other = tmp_path / "other.txt"
    other.write_text("4242")
    doctype = f'<!DOCTYPE feed [<!ENTITY a "1"><!ENTITY b SYSTEM "{other.as_uri()}">]>'

    with pytest.raises(Unreadable, match="Entities are not allowed"):
        read(feed(stream(hours(["&a;", "&b;"]))).replace("\n", doctype, 1))
