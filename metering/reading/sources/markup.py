"""Walks XML safely, and reads the HTML and XML tables that portals hand out as "Excel"."""

from collections.abc import Collection, Iterator
from functools import partial
from pathlib import Path
from typing import IO

from lxml import etree

from metering.reading import limits
from metering.reading.errors import Unreadable
from metering.reading.sources.rows import Batch, Sheet, batched

Element = etree._Element
SPREADSHEET = "{urn:schemas-microsoft-com:office:spreadsheet}"


def local_name(element: Element) -> str:
    return str(element.tag).rpartition("}")[2].rpartition(":")[2]


def closed_elements(
    file: IO[bytes], names: Collection[str], *, html: bool = False
) -> Iterator[tuple[str, Element]]:
    """Each element of these names once it is complete. It is then dropped to save memory."""
    events = etree.iterparse(
        file,
        events=("start", "end"),
        html=html,
        resolve_entities=False,
        no_network=True,
        remove_comments=True,
        remove_pis=True,
    )
    depth = wanted_open = 0
    try:
        for event, element in events:
            name = local_name(element)
            if event == "start":
                if not depth and not html and element.getroottree().docinfo.internalDTD:
                    raise Unreadable("The XML has a DOCTYPE. Entities are not allowed.")
                depth += 1
                wanted_open += name in names
                limits.check(depth, limit=limits.XML_DEPTH, what="levels of XML depth")
                continue
            depth -= 1
            if name in names:
                wanted_open -= 1
                yield name, element
            if (name in names or not wanted_open) and (parent := element.getparent()) is not None:
                element.clear()
                parent.remove(element)
    except etree.XMLSyntaxError as error:
        raise Unreadable(
            f"Line {error.lineno}: the XML is damaged or cut short ({error.msg})."
        ) from error


def markup_sheet(path: Path) -> Sheet:
    with path.open("rb") as file:
        html = b"workbook" not in file.read(4096).lower().replace(b"excelworkbook", b"")
    return Sheet(
        format="HTML table" if html else "XML spreadsheet", batches=partial(_batches, path, html)
    )


def _batches(path: Path, html: bool) -> Iterator[Batch]:
    size = path.stat().st_size
    with path.open("rb") as file:
        rows = enumerate(closed_elements(file, {"tr", "Row"}, html=html), 1)
        yield from batched((number, _cells(row), file.tell() / size) for number, (_, row) in rows)


def _cells(row: Element) -> list[str]:
    cells: list[str] = []
    for cell in row:
        cells += [""] * (_count(cell.get(SPREADSHEET + "Index")) - 1 - len(cells))
        cells.append(etree.tostring(cell, method="text", encoding="unicode", with_tail=False))
        cells += [""] * (_count(cell.get("colspan")) - 1)
        limits.check(len(cells), limit=limits.COLUMNS, what="columns")
    return cells


def _count(attribute: str | None) -> int:
    return int(attribute) if attribute and attribute.isdecimal() and len(attribute) < 6 else 1
