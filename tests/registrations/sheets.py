"""Small asset lists."""

import io

from django.core.files.uploadedfile import SimpleUploadedFile

from core import exports

HEADER = "Customer,Account,Meter,Address,Agreed MW"


def csv(*lines):
    return SimpleUploadedFile("assets.csv", "\n".join(lines).encode())


def workbook(*rows):
    file = io.BytesIO()
    exports.write_xlsx(rows, file)
    return SimpleUploadedFile("assets.xlsx", file.getvalue())
