"""Receives an editor's files and holds them while the form asks a question, so that nothing is uploaded twice."""

import json
import re
import secrets
import shutil
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.exceptions import TooManyFilesSent
from django.core.files.uploadhandler import MemoryFileUploadHandler
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from zhushu.text import limits
from zhushu.text.document import SourceFile

# Long enough to come back to an open form the next morning; short enough that abandoned files do not pile up.
HELD_SECONDS = 24 * 3600
LIMITS = {
    "file": limits.MAX_FILE_BYTES // limits.MEGABYTE,
    "total": limits.MAX_UNPACKED_BYTES // limits.MEGABYTE,
    "count": limits.MAX_FILES,
}
_LARGEST_REQUEST = 2 * limits.MAX_UNPACKED_BYTES  # a classic and its commentary
_TOKEN = re.compile("[0-9a-f]{32}")


class _InMemory(MemoryFileUploadHandler):
    """The files are read whole in any case, and a temporary file for each of a thousand juan would use up handles."""

    def handle_raw_input(self, *request: Any, **options: Any) -> None:
        self.activated = True


def receive_files(get_response: Callable[[HttpRequest], HttpResponse]) -> Callable[[HttpRequest], HttpResponse]:
    """Middleware that reads an editor's upload before the CSRF check does, which could not say what limit it passed."""

    def receive(request: HttpRequest) -> HttpResponse:
        is_upload = request.content_type == "multipart/form-data" and request.path_info.startswith("/desk/")
        if is_upload and request.user.is_staff and not _read_within_limits(request):
            return render(request, "desk/too_large.html", {"limits": LIMITS}, status=413)
        return get_response(request)

    return receive


def hold(files: Sequence[SourceFile]) -> str:
    """Keeps the files for a day, under the token returned."""
    for old in _folder().glob("*"):
        with suppress(FileNotFoundError):
            if time.time() - old.stat().st_mtime > HELD_SECONDS:
                release(old.name)
    folder = _folder() / secrets.token_hex(16)
    folder.mkdir(parents=True)
    for number, file in enumerate(files):
        (folder / str(number)).write_bytes(file.content)
    (folder / "names.json").write_text(json.dumps([file.name for file in files]), encoding="ascii")
    return folder.name


def held(token: str) -> list[SourceFile]:
    """Empty if the token is unknown or its day is over."""
    if not _TOKEN.fullmatch(token):
        return []
    folder = _folder() / token
    try:
        names = json.loads((folder / "names.json").read_text(encoding="ascii"))
        return [SourceFile(name, (folder / str(number)).read_bytes()) for number, name in enumerate(names)]
    except FileNotFoundError:
        return []


def release(token: str) -> None:
    if _TOKEN.fullmatch(token):
        shutil.rmtree(_folder() / token, ignore_errors=True)


def _folder() -> Path:
    return settings.ZHUSHU_HOME / "incoming"


def _read_within_limits(request: HttpRequest) -> bool:
    length = str(request.META.get("CONTENT_LENGTH", ""))
    if length.isdecimal() and int(length) > _LARGEST_REQUEST:
        return False
    request.upload_handlers = [_InMemory(request)]
    try:
        request.FILES  # noqa: B018
    except TooManyFilesSent:
        return False
    return True
