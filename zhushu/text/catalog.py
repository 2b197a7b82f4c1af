"""Reads a catalog: a table of editions with their metadata, as TSV or CSV."""

import csv
import io
import os
import re
import unicodedata
from dataclasses import dataclass
from pathlib import Path

from zhushu.text.decoding import decode
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError
from zhushu.text.folding import fold_graphic
from zhushu.text.signatures import refuse_other_kinds
from zhushu.text.sources import read_bytes

_COLUMNS = {
    "path": ("路徑", "文件", "檔案"),
    "title": ("書名", "題名", "標題"),
    "edition": ("版本",),
    "author": ("作者",),
    "dynasty": ("朝代",),
    "year": ("年", "年份", "年代"),
    "classic": ("經典", "原典"),
    "terms": ("licence", "license", "授權"),
}
_COLUMN_OF = {name: column for column, names in _COLUMNS.items() for name in (column, *names)}
_YEAR = re.compile(r"(-|−|(?:公元)?前)?([0-9]{1,4})(?:\.0+)?年?")


@dataclass(frozen=True, slots=True)
class CatalogRow:
    path: Path  # a relative one is taken from the catalog's folder
    title: str = ""
    edition: str = ""
    author: str = ""
    dynasty: str = ""
    year: int | None = None  # negative before the common era
    classic: str = ""  # the title of the classic that it comments on; empty for a classic
    terms: str = ""  # the licence or other terms of use


def read_catalog(path: str | os.PathLike[str], *, encoding: str | None = None) -> list[CatalogRow]:
    """The rows in the file's order. Whether their paths exist is not checked."""
    path = Path(path)
    try:
        content = read_bytes(path)
    except OSError as error:
        raise InputError(f"The catalog {path} cannot be read: {error.strerror}.") from error
    if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError(f"{path.name} is a workbook. In Excel, save it as CSV UTF-8 and give that file.")
    file = SourceFile(path.name, content)
    refuse_other_kinds(file)
    text = decode(file, encoding).text
    table = _table(path.name, re.sub(r"\A\s*\"?sep=.\"?\n", "", text))
    header = next((index for index, cells in enumerate(table) if "path" in _columns(cells)), None)
    if header is None:
        raise InputError(f"{path.name} has no column named path. Its first row must name the columns: {_names()}.")
    columns = _columns(table[header])
    rows = [
        _row(path, number, columns, cells)
        for number, cells in enumerate(table[header + 1 :], header + 2)
        if any(cells) and not cells[0].startswith("#")
    ]
    if not rows:
        raise InputError(f"{path.name} lists no editions. Add a row for each, with its {_names()}.")
    return rows


def _names() -> str:
    return ", ".join(_COLUMNS)


def _columns(cells: list[str]) -> list[str]:
    return [_COLUMN_OF.get(fold_graphic(unicodedata.normalize("NFKC", cell)).casefold(), "") for cell in cells]


def _table(name: str, text: str) -> list[list[str]]:
    """Excel writes commas or semicolons by locale; the delimiter is the one that splits the header best."""
    header = next((line for line in text.split("\n") if "path" in _columns(re.split(r'[\s,;，"]+', line))), "")
    delimiter = max("\t,;，", key=header.count)
    try:
        return [[cell.strip() for cell in row] for row in csv.reader(io.StringIO(text), delimiter=delimiter)]
    except csv.Error as error:
        raise InputError(f"{name} is not a CSV or TSV table: {error}.") from error


def _row(catalog: Path, number: int, columns: list[str], cells: list[str]) -> CatalogRow:
    where = f"Row {number} of {catalog.name}"
    if any(cells[len(columns) :]):
        raise InputError(f"{where} has more cells than there are columns. Put a cell that holds a comma in quotes.")
    fields = {column: cell for column, cell in zip(columns, cells, strict=False) if column}
    path = fields.pop("path", "").replace("\\", "/")
    if not path:
        raise InputError(f"{where} needs a path.")
    if any("\n" in cell for cell in (path, *(cell for column, cell in fields.items() if column != "terms"))):
        raise InputError(f"{where} has a cell that runs over several lines. Is a quotation mark left open?")
    written = unicodedata.normalize("NFKC", fields.pop("year", ""))
    year = _YEAR.fullmatch(written.replace(" ", "").replace(",", ""))
    if written and not year:
        raise InputError(f"{where} has the year “{written}”. Write a whole number, negative before the common era.")
    return CatalogRow(catalog.parent / path, year=int(year[2]) * (-1 if year[1] else 1) if year else None, **fields)
