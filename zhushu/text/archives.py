"""Reads zip archives within the limits, in memory only: no member's name ever becomes a path."""

import io
import zipfile
import zlib

from zhushu.text import limits
from zhushu.text.document import SourceFile
from zhushu.text.errors import InputError

_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, ValueError, NotImplementedError)
_ENCRYPTED, _UTF8_NAME = 0x1, 0x800


class Archive:
    """A zip file whose declared sizes have been checked."""

    def __init__(self, file: SourceFile) -> None:
        self._name = file.name
        # Counting the directory's signatures refuses a million tiny members before any is parsed.
        limits.check_file_set(file.name, file.content.count(b"PK\x01\x02"), 0)
        try:
            self._zip = zipfile.ZipFile(io.BytesIO(file.content))
        except _DAMAGE as error:
            raise self._damaged() from error
        members = [member for member in self._zip.infolist() if not member.filename.endswith("/")]
        limits.check_file_set(file.name, len(members), sum(member.file_size for member in members))
        self.members = {_member_name(member): member for member in members}

    def read(self, name: str) -> bytes:
        member = self.members[name]
        if member.flag_bits & _ENCRYPTED:
            raise InputError("{name} is protected by a password. Unpack it and give the files.", name=self._name)
        if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
            # zipfile cannot bound what the other methods unpack to.
            raise InputError("{name} uses an unusual compression. Unpack it and give the files.", name=self._name)
        try:
            with self._zip.open(member) as stream:
                return stream.read(member.file_size + 1)
        except _DAMAGE as error:
            raise self._damaged() from error

    def _damaged(self) -> InputError:
        return InputError("{name} is damaged or incomplete. Download or save it again.", name=self._name)


def _member_name(member: zipfile.ZipInfo) -> str:
    """Windows and macOS write names in the system's encoding without saying which."""
    name = member.filename
    if not member.flag_bits & _UTF8_NAME and not name.isascii():
        raw = name.encode("cp437", "replace")
        for encoding in ("utf-8", "gb2312", "cp950", "gb18030"):
            try:
                name = raw.decode(encoding)
            except UnicodeDecodeError:
                continue
            break
    return name.replace("\\", "/")
