"""The sheets of any file that holds a table."""

from collections.abc import Iterator

from metering.reading.errors import WrongKind
from metering.reading.sources import nem12
from metering.reading.sources.delimited import text_sheet
from metering.reading.sources.markup import markup_sheet
from metering.reading.sources.members import Kind, Member
from metering.reading.sources.rows import Sheet
from metering.reading.sources.workbook import workbook_sheets


def sheets(member: Member, *, one_column_allowed: bool = False) -> Iterator[Sheet]:
    match member.kind:
        case Kind.TEXT:
            yield text_sheet(member.path, one_column_allowed=one_column_allowed)
        case Kind.NEM12:
            yield nem12.unfolded(text_sheet(member.path))
        case Kind.WORKBOOK:
            yield from workbook_sheets(member.path)
        case Kind.MARKUP:
            yield markup_sheet(member.path)
        case Kind.XML:
            raise WrongKind("The file is XML. A CSV file or a spreadsheet is needed.")
        case Kind.FOREIGN:
            raise WrongKind(
                f"The file is {member.description}. A CSV file or a spreadsheet of data is needed."
            )
