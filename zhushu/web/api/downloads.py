"""Answers that stream an export, and their description in OpenAPI."""

from collections.abc import Mapping
from typing import Any

from django.http import StreamingHttpResponse
from django.utils.http import content_disposition_header

from zhushu.lexicon.exporting import Chunks
from zhushu.lexicon.formats import Format
from zhushu.web.api.limits import LongDownload

_LONGEST_NAME = 60


def download(chunks: Chunks, format: Format, name: str, *, long: bool = True) -> StreamingHttpResponse:
    """`name` may be a user's text: only its letters and digits reach the header."""
    stem = "".join(character if character.isalnum() else "-" for character in name[:_LONGEST_NAME]).strip("-")
    response = StreamingHttpResponse(LongDownload(chunks) if long else chunks, content_type=format.media_type)
    response["Content-Disposition"] = str(content_disposition_header(True, (stem or "zhushu") + format.suffix))
    return response


def offering(formats: Mapping[str, Format]) -> dict[str, Any]:
    """An operation's `openapi_extra`."""
    content: dict[str, Any] = {format.media_type.partition(";")[0]: {} for format in formats.values()}
    return {"responses": {200: {"description": "A file to save.", "content": content}}}
