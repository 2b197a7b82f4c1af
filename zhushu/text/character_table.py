"""Reads and applies a user's table of standard characters for private-use and unencoded ones."""

import re
from collections.abc import Mapping

from zhushu.text import limits
from zhushu.text.characters import encode_entities, is_han
from zhushu.text.decoding import decode
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError, Wording
from zhushu.text.signatures import refuse_other_kinds

_KANRIPO_NAME = re.compile(r"(?i)&?KR([0-9]{4});?")
_CODE_POINT = re.compile(r"(?i)(?:U\+|0x|\\u)((?:10|[0-9A-F])?[0-9A-F]{4})")


def read_character_table(content: bytes, *, encoding: str | None = None) -> dict[str, str]:
    """Maps a character, as a Document holds it, to the one that replaces it.

    A row begins with `KR0001`, `U+E1E6` or the character itself. The first later cell that is one character is the
    replacement, so Kanripo's list gives the exact form where Unicode has one, and otherwise the standard form.
    """
    table = {}
    for line in _decoded(content, encoding).split("\n"):
        cells = [_character(cell) for cell in re.split(r"[\s,;，=\"]+", line) if cell]
        replacement = next(filter(None, cells[1:]), "")
        if replacement and cells[0]:
            table[cells[0]] = replacement
    if not table:
        raise InputError(
            "The character table has no usable row. Write one character a line: its name (KR0001 or U+E1E6), "
            "a tab or a comma, and the character to show for it."
        )
    return table


def apply_character_table(text: str, table: Mapping[str, str]) -> str:
    """One code point for one, so that every offset holds with the table and without it."""
    pairs = {name: (_character(name), _character(replacement)) for name, replacement in table.items()}
    for name, pair in pairs.items():
        if not all(pair):
            raise InputError(
                "The character table must give one Chinese character for another, and “{name}” does not.", name=name
            )
    return text.translate({ord(source): target for source, target in pairs.values()})


def _character(cell: str) -> str:
    if name := _KANRIPO_NAME.fullmatch(cell):
        return encode_entities(f"&KR{name[1]};")
    if code := _CODE_POINT.fullmatch(cell):
        cell = chr(int(code[1], 16))
    return cell if is_han(cell) else ""


def _decoded(content: bytes, encoding: str | None) -> str:
    name = Wording("The character table")
    file = SourceFile(str(name), content)
    try:
        limits.check_file_size(file.name, len(content))
        refuse_other_kinds(file)
        return decode(file, encoding).text
    except InputError as error:
        if error.wording.values.get("name") == file.name:
            error.wording.values["name"] = name  # unlike a real file's name, this one is translated
        raise
