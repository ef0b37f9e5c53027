"""A worksheet written from top to bottom."""

import math
from typing import NamedTuple

import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from core.errors import Refused
from core.exports import XLSX_MAX_ROWS
from core.models import Calculation

# A reference that holds from any sheet, such as Test!$B$4.
Cell = str

MOST_COLUMNS = 16_384


class Formula(NamedTuple):
    text: str
    # Shown until a spreadsheet recalculates, and by viewers that never do.
    value: float | str


class Given(NamedTuple):
    """A reading or an input: something that an auditor may change. NaN is left blank."""

    value: float


def column(number: int) -> str:
    """Its letters, counting from zero."""
    return str(xl_col_to_name(number))


class Sheet:
    def __init__(self, book: xlsxwriter.Workbook, name: str, *, title: str) -> None:
        self.name, self.next_row = name, 1
        self._sheet = book.add_worksheet(name)
        self._sheet.set_column(0, 0, 58)
        self._sheet.set_column(1, 40, 20)
        self._bold = book.add_format({"bold": True})
        self._given = book.add_format({"bg_color": "#FDF1D6"})
        self._number = book.add_format({"num_format": "0.000000"})
        self.header(title)

    def header(self, *labels: str) -> None:
        if self.next_row > 1:
            self.next_row += 1
        self.row(*labels, bold=True)

    def note(self, text: str) -> None:
        self.row(text)

    def line(self, label: str, value: Formula | Given, source: str = "") -> Cell:
        self.row(label, value, source)
        return f"{self.name}!$B${self.next_row - 1}"

    def parameter(self, calculation: Calculation, name: str) -> Cell:
        found = next(each for each in calculation.parameters if each["name"] == name)
        return self.line(found["label"], Given(float(found["value"])), found["clause"])

    def row(self, *cells: Formula | Given | str | float, bold: bool = False) -> None:
        if self.next_row > XLSX_MAX_ROWS or len(cells) > MOST_COLUMNS:
            raise Refused("This resource has more readings than a worksheet holds.")
        place = self.next_row - 1
        for number, cell in enumerate(cells):
            match cell:
                case Formula(text, value):
                    self._sheet.write_formula(place, number, f"={text}", self._number, value)
                case Given(value) if math.isnan(value):
                    self._sheet.write_blank(place, number, None, self._given)
                case Given(value):
                    self._sheet.write_number(place, number, value, self._given)
                case str():  # write() would turn a meter's name into a formula
                    self._sheet.write_string(place, number, cell, self._bold if bold else None)
                case _:
                    self._sheet.write_number(place, number, cell, self._number)
        self.next_row += 1
