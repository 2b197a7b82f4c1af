"""CSV and TSV that a spreadsheet opens with every character intact and no cell taken for a formula."""

import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

from zhushu.lexicon.records import READING_PARTS, Lexicon, Record

# A passage's number has no column of its own: Excel would turn 1.10 into 1.1.
CITATION_COLUMNS = (
    *("commentator", "commentator_year", "ref", "quotation", "statement", "written", "wording", "subtype"),
    *("alternative", "commentary", "edition", "edition_label", "author", "dynasty", "year", "speaker", "layer"),
    *("juan", "page", "classic", "start", "end", "classic_start", "classic_end", "formula", "confidence", "review"),
    *("id", "repeats", "url"),
)
# Excel in East Asian locales accepts the full-width signs too.
_FORMULA = re.compile(r"[\t\r\n]|[\s\x00-\x1f\ufeff]*[=+\-@＝＋－＠]")


class _Echo:
    """Makes `csv.writer` return each line."""

    def write(self, line: str) -> str:
        return line


def csv_lines(columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> Iterator[str]:
    """Without the byte-order mark Excel reads the file in the system's code page."""
    # All text is quoted, or a spreadsheet that splits at semicolons could begin a cell in the middle of ours.
    writer = csv.writer(_Echo(), quoting=csv.QUOTE_NONNUMERIC)
    yield "\ufeff" + ",".join(columns) + "\r\n"
    for row in rows:
        yield writer.writerow([_inert(cell) for cell in row])


def tsv_lines(columns: Sequence[str], rows: Iterable[Iterable[Any]]) -> Iterator[str]:
    """One line a row, for `cut` and `awk`: white space within a cell becomes one space."""
    writer = csv.writer(_Echo(), dialect=csv.excel_tab, lineterminator="\n")
    yield writer.writerow(columns)
    for row in rows:
        yield writer.writerow([_inert(" ".join(cell.split()) if isinstance(cell, str) else cell) for cell in row])


def year_cell(year: int | None) -> int | str | None:
    """So that no cell at all begins with a sign."""
    return f"{-year} BCE" if year is not None and year < 0 else year


def write_csv(lexicon: Lexicon) -> Iterator[str]:
    rows = (
        _row(entry, sense, citation)
        for entry in lexicon.entries
        for sense in entry["senses"]
        for citation in sense["citations"]
    )
    return csv_lines(("headword", "kind", "definition", *CITATION_COLUMNS, *READING_PARTS, "sense_id"), rows)


def _row(entry: Record, sense: Record, citation: Record) -> list[Any]:
    cells = citation | {name: year_cell(citation[name]) for name in ("year", "commentator_year")}
    reading = citation["reading"] or {}
    return [
        *(entry["headword"], sense["kind"], sense["definition"]),
        *(cells[column] for column in CITATION_COLUMNS),
        *(reading.get(part) for part in READING_PARTS),
        sense["id"],
    ]


def _inert(cell: Any) -> Any:
    return f"'{cell}" if isinstance(cell, str) and _FORMULA.match(cell) else cell
