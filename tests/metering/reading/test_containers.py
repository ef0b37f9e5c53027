"""The same table in each encoding, separator, workbook and archive."""

import io
from datetime import date, datetime, time

import pytest
import xlsxwriter

from metering.reading import Unreadable, read_table
from tests.metering.reading import saving
from tests.metering.reading.seen import energy, first_start, only, warned

ROWS = [
    ["Meter", "Time", "kWh"],
    ["Café 7", "2025-07-14 00:00", 1.5],
    ["Café 7", "2025-07-14 01:00", 2.25],
]
LOAD = {"Café 7": [1.5, 2.25]}
TEXT = saving.text(ROWS)
PDF = b"%PDF-1.7\n1 0 obj"


def markup(opening, row, cell, closing):
    rows = (row.format("".join(map(cell.format, cells))) for cells in ROWS)
    return f"{opening}{''.join(rows)}{closing}".encode()


FILES = {
    **{
        encoding: saving.text(ROWS, encoding=encoding)
        for encoding in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
    },
    **{repr(each): saving.text(ROWS, separator=each) for each in ("\t", ";", "|")},
    **{repr(each): saving.text(ROWS, line_end=each) for each in ("\r\n", "\r", "\r\r\n")},
    "quoted": saving.text(ROWS, quoted=True),
    "padded": TEXT.replace(b",", b" ,  "),
    "each line in quotes": saving.text([[line] for line in TEXT.decode().splitlines()]),
    "a declared separator": b"sep=;\n" + saving.text(ROWS, separator=";"),
    "no last line end": TEXT.rstrip(),
    "xlsx": saving.xlsx(About=[["Your usage"]], Empty=[], Data=ROWS),
    "xls": saving.xls(About=[["Your usage"]], Empty=[], Data=ROWS),
    "html": markup('<html><meta charset="utf-8"><table>', "<tr>{}</tr>", "<td>{}</td>", ""),
    "xml spreadsheet": markup("<Workbook>", "<Row>{}</Row>", "<Cell>{}</Cell>", "</Workbook>"),
    "gzip": saving.gzipped(TEXT),
    "zip": saving.zipped({"data/usage.csv": TEXT, "__MACOSX/._usage.csv": b"\0\5"}),
    "a workbook in a zip": saving.zipped({"usage.xlsx": saving.xlsx(Data=ROWS)}),
}


@pytest.mark.parametrize("kind", FILES)
def test_the_content_decides_and_not_the_name(read, kind):
    file = read(FILES[kind], name="download.bin")

    assert (energy(file), file.warnings) == (LOAD, ())


@pytest.mark.parametrize("save", [saving.xlsx, saving.xls])
@pytest.mark.parametrize(
    "rows",
    [
        [["Time", "kWh"], *([datetime.fromisoformat(f"2025-07-14 0{n}:00"), n] for n in (0, 1))],
        [["Date", "Time", "kWh"], *([date(2025, 7, 14), time(n), n] for n in (0, 1))],
    ],
)
def test_a_workbooks_own_dates_and_times(read, save, rows):
    channel = only(read(save(Data=rows)))

    assert (first_start(channel), channel.interval_minutes) == ("2025-07-14 00:00", 60)


def test_a_cover_sheet_may_give_the_meter_and_the_unit(read):
    data = [["Time", "Value"], ["2025-07-14 00:00", 1500], ["2025-07-14 01:00", 2250]]

    file = read(saving.xlsx(About=[["Meter", "0042"], ["Unit", "Wh"]], Data=data))

    assert energy(file) == {"0042": [1.5, 2.25]}


def test_files_of_an_archive_continue_one_another(read):
    later = TEXT.replace(b" 00:", b" 02:").replace(b" 01:", b" 03:")

    file = read(saving.zipped({"b.csv": later, "a.csv": TEXT, "bill.pdf": PDF}))

    assert energy(file) == {"Café 7": [1.5, 2.25, 1.5, 2.25]}
    assert warned(file, "'bill.pdf' was left out", "PDF")


def test_sheets_with_the_same_times_are_different_meters(read):
    def sheet(value):
        return [["Time", "kWh"], ["2025-07-14 00:00", value], ["2025-07-14 01:00", value + 1]]

    file = read(saving.xlsx(Mill=sheet(1), Quarry=sheet(5)))

    assert energy(file) == {"Mill": [1, 2], "Quarry": [5, 6]}


def test_a_bad_line_is_named_with_its_file(read):
    bad = TEXT.replace(b"2.25", b"two")

    with pytest.raises(Unreadable, match=r"In 'b\.csv'\. Line 3"):
        read(saving.zipped({"a.csv": TEXT, "b.csv": bad}))


def test_a_list_keeps_its_leading_zeros_and_shows_lost_digits(tmp_path):
    path = tmp_path / "assets"
    path.write_bytes(saving.xlsx(Assets=[["Account"], ["00123"], [4567], [1234567890123456789]]))

    cells = [row.cell(0) for row in read_table(path).rows]

    assert cells == ["Account", "00123", "4567", "1.23456789012346E+18"]


@pytest.mark.parametrize("shape", ["rows", "columns"])
def test_a_workbooks_time_of_24_00(read, shape):
    saved, hours = io.BytesIO(), [n / 24 for n in range(1, 25)]
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        sheet, clock = book.add_worksheet(), book.add_format({"num_format": "h:mm"})
        if shape == "rows":
            sheet.write_row(0, 0, ["Date", "Time", "Value"])
            sheet.write_column(1, 0, ["2025-07-14"] * 24)
            sheet.write_column(1, 1, hours, clock)
            sheet.write_column(1, 2, [5] * 24)
        else:
            sheet.write_column(0, 0, ["Date", "2025-07-14"])
            sheet.write_row(0, 1, hours, clock)
            sheet.write_row(1, 1, [5] * 24)

    channel = only(read(saved.getvalue(), unit="kWh"))

    assert (first_start(channel), channel.readings) == ("2025-07-14 00:00", 24)
