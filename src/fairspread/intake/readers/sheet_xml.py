"""What calamine does not report of an XLSX sheet, and would turn into wrong numbers.

It returns an error cell or an uncalculated formula as empty, and 7 shown as 007 as plain 7.
"""

import re
import zipfile
from dataclasses import dataclass, field
from xml.etree import ElementTree

from fairspread.intake import limits
from fairspread.intake.readers.request import ReadRequest

_ERROR_CELL = re.compile(rb't="e"[^>]*>(?:<f[^>]*/>|<f[^>]*>[^<]*</f>)?<v>([^<]*)</v>')
_UNCALCULATED = re.compile(rb"</f>(?:<v ?/>|<v></v>)?</c>")
_POSITION = re.compile(rb'\br="([A-Z]+)(\d+)"')
_FILLED_CELL = re.compile(rb'<c r="([A-Z]+)(\d+)"[^>/]*>')
_HIDDEN_ROW = re.compile(rb'<row [^>]*hidden="(?:1|true)"')


@dataclass
class Extras:
    """Cells by row and column, from 0. `zero_padded` gives the digits that a number shows."""

    errors: dict[tuple[int, int], str] = field(default_factory=dict)
    zero_padded: dict[tuple[int, int], int] = field(default_factory=dict)
    hidden_rows: int = 0


def refuse_if_too_large(request: ReadRequest) -> None:
    if zipfile.is_zipfile(request.path):
        with zipfile.ZipFile(request.path) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        request.refuse_if_unpacks_too_far(unpacked, limits.UNPACKED_WORKBOOK_BYTES)


def read_extras(request: ReadRequest, sheet_name: str) -> Extras:
    """Scan a sheet's XML, and refuse a sheet too sprawling to hold in memory."""
    if not zipfile.is_zipfile(request.path):
        return Extras()
    with zipfile.ZipFile(request.path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return Extras()
        xml = archive.read(_sheet_path(archive, sheet_name))
        styles = _zero_padding_styles(archive)
    _refuse_sprawl(xml, sheet_name, request)
    extras = Extras(hidden_rows=len(_HIDDEN_ROW.findall(xml)))
    for match in (*_ERROR_CELL.finditer(xml), *_UNCALCULATED.finditer(xml)):
        tag = xml[xml.rfind(b"<c ", 0, match.start()) : match.start()]
        position = _POSITION.search(tag)
        # A formula whose result is empty text has been calculated.
        if position and b't="str"' not in tag:
            error = match.group(1).decode() if match.groups() else "#UNCALCULATED!"
            extras.errors[int(position.group(2)) - 1, _column_index(position.group(1))] = error
    for style, digits in styles.items():
        for column, row in re.findall(rb'<c r="([A-Z]+)(\d+)" s="%d"(?: t="n")?><v>' % style, xml):
            extras.zero_padded[int(row) - 1, _column_index(column)] = digits
    return extras


def _refuse_sprawl(xml: bytes, sheet_name: str, request: ReadRequest) -> None:
    """A stray cell far from the table makes calamine allocate every cell up to it."""
    letters, last_row = set(), b"0"
    for match in _FILLED_CELL.finditer(xml):
        letter, last_row = match.groups()
        letters.add(letter)
    width = max(map(_column_index, letters), default=0) + 1
    if width * int(last_row) > limits.WORKBOOK_CELLS:
        raise request.log.error(
            f"sheet '{sheet_name}' spans {int(last_row):,} rows by {width:,} columns, beyond the "
            f"limit of {limits.WORKBOOK_CELLS:,} cells. Delete stray cells, or save it as CSV."
        )


def _column_index(letters: bytes) -> int:
    return sum((letter - 64) * 26**place for place, letter in enumerate(reversed(letters))) - 1


def _sheet_path(archive: zipfile.ZipFile, sheet_name: str) -> str:
    workbook = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    relations = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {relation.get("Id"): relation.attrib["Target"] for relation in relations}
    paths = {
        sheet.get("name"): targets[value]
        for sheet in workbook.iterfind(".//{*}sheet")
        for key, value in sheet.attrib.items()
        if key.endswith("}id")
    }
    target = paths[sheet_name]
    return target.lstrip("/") if target.startswith("/") else f"xl/{target}"


def _zero_padding_styles(archive: zipfile.ZipFile) -> dict[int, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    styles = ElementTree.fromstring(archive.read("xl/styles.xml"))
    digits = {
        number_format.get("numFmtId"): len(code)
        for number_format in styles.iterfind(".//{*}numFmt")
        if re.fullmatch("00+", code := number_format.get("formatCode", ""))
    }
    formats = (style.get("numFmtId") for style in styles.iterfind("{*}cellXfs/{*}xf"))
    return {
        index: digits[format_id] for index, format_id in enumerate(formats) if format_id in digits
    }
