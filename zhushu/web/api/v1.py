"""Version 1 of the API: its routers, and the OpenAPI description of all that they share."""

import json
from http import HTTPStatus
from typing import Any

from django.conf import settings
from django.http import Http404
from ninja import NinjaAPI
from ninja.errors import HttpError, ValidationError
from ninja.openapi.schema import OpenAPISchema
from ninja.renderers import JSONRenderer

from zhushu.lexicon.records import SCHEMA_FILE
from zhushu.lexicon.selection import MOST_TERMS
from zhushu.search.searching import LARGEST_PAGE
from zhushu.text import limits as file_limits
from zhushu.web.api import grammar, limits, searching, terms, uploads, works
from zhushu.web.api.errors import ERROR_SCHEMA, answer_failure

_READING_ERRORS = (400, 401, 404, 414, 429, 503)
_EDITING_ERRORS = (403, 409, 413, 422)


class _Renderer(JSONRenderer):
    json_dumps_params = {"ensure_ascii": False}


class _Api(NinjaAPI):
    def get_openapi_schema(self, **arguments: Any) -> OpenAPISchema:
        schema = super().get_openapi_schema(**arguments)
        schema["info"]["description"] = _description()
        schema["components"]["schemas"] |= {"Error": ERROR_SCHEMA, **_lexicon_schemas()}
        for methods in schema["paths"].values():
            for operation in methods.values():
                _add_what_the_gate_does(operation)
        return schema

    def get_openapi_operation_id(self, operation: Any) -> str:
        return operation.view_func.__name__


def _description() -> str:
    megabyte = file_limits.MEGABYTE
    access = "This library is private: every request needs a token or a signed-in session."
    return "\n\n".join(
        [
            "Read a library of Chinese classics, their commentaries and the glosses found in them. "
            "Offsets count code points, end exclusive. Version 1 may gain routes and fields, but loses none.",
            (access if settings.ZHUSHU_PRIVATE else "Reading needs no token.")
            + " Uploads and jobs need an editor's token, from zhushu token, as Authorization: Bearer TOKEN.",
            f"Limits: {settings.ZHUSHU_API_RATE:,} requests a minute for each user or address; {LARGEST_PAGE} results "
            f"to a page; {limits.LONGEST_QUERY // 1024} KB to a URL; {MOST_TERMS:,} terms to an export; "
            f"{limits.MOST_LONG_DOWNLOADS} long downloads at a time; and to an "
            f"upload {file_limits.MAX_FILES:,} files of {file_limits.MAX_FILE_BYTES // megabyte} MB each and "
            f"{file_limits.MAX_UNPACKED_BYTES // megabyte} MB in all.",
        ]
    )


def _lexicon_schemas() -> dict[str, Any]:
    """The published JSON Schema, as components."""
    lexicon = json.loads(SCHEMA_FILE.read_text("utf-8").replace("#/$defs/", "#/components/schemas/Lexicon"))
    parts = {f"Lexicon{name}": part for name, part in lexicon["$defs"].items()}
    return {"Lexicon": {name: value for name, value in lexicon.items() if not name.startswith("$")}, **parts}


def _add_what_the_gate_does(operation: dict[str, Any]) -> None:
    content = {"application/json": {"schema": {"$ref": "#/components/schemas/Error"}}}
    for status in sorted(_READING_ERRORS + (_EDITING_ERRORS if "security" in operation else ())):
        operation["responses"][status] = {"description": HTTPStatus(status).phrase, "content": content}
    for parameter in operation.get("parameters", ()):
        value = parameter["schema"].get("items", parameter["schema"])
        any_text = value.get("type") == "string" and "enum" not in value
        if parameter["in"] == "query" and not parameter["required"] and not any_text:
            parameter["allowEmptyValue"] = True
    if settings.ZHUSHU_PRIVATE:
        operation.setdefault("security", [{"BearerToken": []}])


api = _Api(title="Zhushu API", version="1", urls_namespace="api", docs_url=None, renderer=_Renderer())
for kind in (Exception, Http404, HttpError, ValidationError):
    api.add_exception_handler(kind, answer_failure)
for part in (works, terms, searching, grammar, uploads):
    api.add_router("", part.router)
