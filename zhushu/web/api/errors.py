"""The API's one error format, and the status that each kind of failure gets."""

import logging
from http import HTTPStatus

from django.core.exceptions import BadRequest, RequestDataTooBig, SuspiciousOperation
from django.db import InterfaceError, OperationalError
from django.http import Http404, HttpRequest, JsonResponse
from django.http.multipartparser import MultiPartParserError
from ninja.errors import HttpError, ValidationError

from zhushu.lexicon.selection import NotInLibraryError
from zhushu.search.errors import SearchUnavailableError
from zhushu.text.errors import InputError

logger = logging.getLogger(__name__)

CODES = {
    400: "bad_request",
    401: "unauthorized",
    403: "forbidden",
    404: "not_found",
    405: "method_not_allowed",
    409: "conflict",
    413: "too_large",
    414: "query_too_long",
    422: "unusable_file",
    429: "too_many_requests",
    500: "server_error",
    503: "unavailable",
}
ERROR_SCHEMA = {
    "type": "object",
    "description": "The body of every answer with a status of 400 or more.",
    "required": ["error", "status", "detail"],
    "properties": {
        "error": {"enum": list(CODES.values()), "description": "For programs."},
        "status": {"type": "integer", "description": "The HTTP status."},
        "detail": {"type": "string", "description": "For people: the cause, and what to do."},
    },
}
_RETRY_SECONDS = 5


def error_response(status: int, detail: str) -> JsonResponse:
    response = JsonResponse({"error": CODES.get(status, CODES[400]), "status": status, "detail": detail}, status=status)
    if status == HTTPStatus.UNAUTHORIZED:
        response["WWW-Authenticate"] = "Bearer"
    elif status == HTTPStatus.SERVICE_UNAVAILABLE:
        response["Retry-After"] = _RETRY_SECONDS
    return response


def answer_failure(request: HttpRequest, error: Exception | type[Exception]) -> JsonResponse:
    match error:
        case HttpError():
            return error_response(error.status_code, error.message)
        case NotInLibraryError() | Http404():
            return error_response(404, str(error) or "There is no such thing in the library.")
        case ValidationError():
            return error_response(400, " ".join(f"{_parameter(e['loc'])}: {e['msg']}." for e in error.errors[:5]))
        case RequestDataTooBig():
            return error_response(413, "The form's fields are too large.")
        case InputError() | BadRequest() | MultiPartParserError() | SuspiciousOperation():
            return error_response(400, str(error))
        case SearchUnavailableError():
            return error_response(503, "Search is unavailable for now. Terms, passages and exports still work.")
        case OperationalError() | InterfaceError():
            logger.error("The database failed on %r: %s", request.path, error)
            return error_response(503, "The database is unavailable for now.")
    logger.error("Failed on %r", request.path, exc_info=error if isinstance(error, Exception) else None)
    return error_response(500, "The server failed. Its log has the cause.")


def _parameter(location: tuple[str | int, ...]) -> str:
    return next(part for part in reversed(location) if isinstance(part, str))
