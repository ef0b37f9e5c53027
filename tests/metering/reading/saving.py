"""Rows saved as text, as workbooks and in archives."""

import csv
import gzip
import io
import zipfile
from datetime import date, datetime, time

import xlsxwriter
import xlwt

FORMATS = {datetime: "m/d/yy h:mm", date: "m/d/yy", time: "h:mm"}


def text(rows, *, separator=",", line_end="\n", quoted=False, encoding="utf-8"):
    saved = io.StringIO()
    quoting = csv.QUOTE_ALL if quoted else csv.QUOTE_MINIMAL
    csv.writer(saved, delimiter=separator, lineterminator=line_end, quoting=quoting).writerows(rows)
    return saved.getvalue().encode(encoding)


def xlsx(**sheets):
    saved = io.BytesIO()
    with xlsxwriter.Workbook(saved, {"in_memory": True}) as book:
        formats = {kind: book.add_format({"num_format": code}) for kind, code in FORMATS.items()}
        _fill(book.add_worksheet, sheets, formats | {None: None})
    return saved.getvalue()


def xls(**sheets):
    book, saved = xlwt.Workbook(), io.BytesIO()
    formats = {kind: xlwt.easyxf(num_format_str=code) for kind, code in FORMATS.items()}
    _fill(book.add_sheet, sheets, formats | {None: xlwt.Style.default_style})
    book.save(saved)
    return saved.getvalue()


def _fill(add_sheet, sheets, formats):
    for name, rows in sheets.items():
        sheet = add_sheet(name)
        for down, row in enumerate(rows):
            for across, cell in enumerate(row):
                if cell != "":
                    sheet.write(down, across, cell, formats.get(type(cell), formats[None]))


def zipped(members):
    saved = io.BytesIO()
    with zipfile.ZipFile(saved, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)
    return saved.getvalue()


def gzipped(content):
    return gzip.compress(content, mtime=0)
