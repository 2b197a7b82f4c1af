"""Gathers the files of one edition from a file, a folder or a zip."""

import os
import re
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path, PurePosixPath

from zhushu.text import limits
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError, Wording
from zhushu.text.numerals import NUMERAL, value_of

_TEXT_SUFFIXES = {".txt", ".text", ".md", ".markdown", ".xml", ".tei", ".html", ".htm", ".xhtml", ".docx"}
_NOT_THE_TEXT = re.compile(
    r"(?i)(?:^|/)(?:\.[^./]|~\$|__MACOSX/|[^/]*_files/|(?:readme|licen[cs]e|copying)(?:\.\w+)?$)"
)
_NUMBER = re.compile(f"({NUMERAL}|[上中下])")


def collect(path: str | os.PathLike[str]) -> list[SourceFile]:
    """The edition's files in reading order. Those of a folder or zip are named `folder/file`."""
    path = Path(path)
    try:
        if path.is_dir():
            return _folder(path)
        if not path.exists():
            raise InputError("{path} does not exist. Check the path.", path=str(path))
        return unpack([SourceFile(_printable(path.name), read_bytes(path))])
    except OSError as error:
        raise InputError(
            "{path} cannot be read: {reason}.", path=str(error.filename or path), reason=str(error.strerror)
        ) from error


def unpack(files: Sequence[SourceFile]) -> list[SourceFile]:
    """The files in reading order, with each zip replaced by the text files in it. A .docx stays whole."""
    found: list[SourceFile] = []
    size = 0
    for file in files:
        limits.check_file_size(file.name, len(file.content))
        members = _members(file) if file.content.startswith((b"PK\x03\x04", b"PK\x05\x06")) else [file]
        found += members
        size += sum(len(member.content) for member in members)
        limits.check_file_set(Wording("The edition"), len(found), size)
    return sorted(found, key=lambda file: _reading_order(file.name))


def read_bytes(path: Path) -> bytes:
    limits.check_file_size(path.name, path.stat().st_size)
    with path.open("rb") as stream:
        content = stream.read(limits.MAX_FILE_BYTES + 1)  # a pipe has no size
    limits.check_file_size(path.name, len(content))
    return content


def _folder(folder: Path) -> list[SourceFile]:
    paths: dict[str, Path] = {}
    for path in _walk(folder):
        paths[path.relative_to(folder).as_posix()] = path
        limits.check_file_set(str(folder), len(paths), 0)
    names = _text_files(str(folder), paths)
    limits.check_file_set(str(folder), len(names), sum(paths[name].stat().st_size for name in names))
    files = [SourceFile(_printable(f"{folder.resolve().name}/{name}"), read_bytes(paths[name])) for name in names]
    return sorted(files, key=lambda file: _reading_order(file.name))


def _walk(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not name.startswith(".")]
        yield from (path for name in names if (path := Path(parent, name)).is_file())


def _members(file: SourceFile) -> list[SourceFile]:
    from zhushu.text.archives import Archive

    archive = Archive(file)
    if "[Content_Types].xml" in archive.members or "word/document.xml" in archive.members:
        return [file]
    if "mimetype" in archive.members:
        raise InputError("{name} is an OpenDocument or EPUB file. Save it as .docx or as plain text.", name=file.name)
    folder = PurePosixPath(file.name).stem
    return [SourceFile(f"{folder}/{name}", archive.read(name)) for name in _text_files(file.name, archive.members)]


def _text_files(source: str, names: Iterable[str]) -> list[str]:
    names = [name for name in names if not _NOT_THE_TEXT.search(name)]
    texts = [name for name in names if PurePosixPath(name).suffix.lower() in _TEXT_SUFFIXES]
    if not texts:
        raise InputError(
            "{name} holds no text files (.txt, .md, .xml, .html or .docx). PDFs and scans must first be turned into "
            "text, and an old .doc saved as .docx.",
            name=source,
        )
    return texts


def _printable(name: str) -> str:
    """A file name that is not valid in the system's encoding must still be storable."""
    return name.encode("utf-8", "replace").decode("utf-8")


def _reading_order(name: str) -> list[tuple[int, str]]:
    """Sorts 卷2 before 卷10, 卷二 before 卷十, and 上 before 下."""
    parts = _NUMBER.split(name.rpartition(".")[0] or name)
    return [(_value(part), "") if index % 2 else (0, part.casefold()) for index, part in enumerate(parts)]


def _value(number: str) -> int:
    return "上中下".index(number) if number in "上中下" else value_of(number)
