"""What every request to the API passes through: who is asking, how often, and whether the request can be read."""

from collections.abc import Callable
from functools import wraps
from typing import Any

from django.conf import settings
from django.contrib.auth.models import User
from django.http import HttpRequest, StreamingHttpResponse
from django.http.response import HttpResponseBase
from django.views.decorators.csrf import csrf_exempt
from ninja.errors import HttpError
from ninja.security import HttpBearer

from zhushu.lexicon.models import holder_of
from zhushu.lexicon.selection import MOST_VALUES
from zhushu.text.limits import MEGABYTE
from zhushu.web.api.errors import answer_failure, error_response
from zhushu.web.api.limits import LARGEST_UPLOAD, LONGEST_QUERY, RateLimit

View = Callable[..., HttpResponseBase]

_rate_limit = RateLimit()


class BearerToken(HttpBearer):
    """A session will not do: a browser sends its cookie with any site's request, and the API has no CSRF token."""

    def __call__(self, request: HttpRequest) -> User:
        return self.authenticate(request, _secret(request))

    def authenticate(self, request: HttpRequest, token: str) -> User:
        user = holder_of(token) if token else None
        if user is None:
            raise HttpError(401, "Send an editor's token as `Authorization: Bearer TOKEN`; `zhushu token` makes one.")
        if not user.is_staff:
            raise HttpError(403, "This token's user is no editor.")
        return user


def guarded(view: View) -> View:
    @csrf_exempt
    @wraps(view)
    def guard(request: HttpRequest, **arguments: Any) -> HttpResponseBase:
        try:
            return _answer(view, request, arguments)
        except Exception as error:
            return answer_failure(request, error)

    return guard


def origin_of(request: HttpRequest) -> str:
    """What every permanent URL begins with."""
    return settings.ZHUSHU_SITE_URL or f"{request.scheme}://{request.get_host()}"


def _answer(view: View, request: HttpRequest, arguments: dict[str, Any]) -> HttpResponseBase:
    secret = _secret(request)
    user = holder_of(secret) if secret else request.user if request.user.is_authenticated else None
    left, wait = _rate_limit.spend(f"user {user.pk}" if user else f"address {request.META.get('REMOTE_ADDR')}")
    response: HttpResponseBase
    if left < 0:
        response = error_response(429, f"The limit is {settings.ZHUSHU_API_RATE} requests a minute. Wait {wait} s.")
        response["Retry-After"] = wait
    elif secret and not user:
        response = error_response(401, "The token is unknown, or has been revoked.")
    elif settings.ZHUSHU_PRIVATE and not user:
        response = error_response(401, "This library is private. Sign in, or send `Authorization: Bearer TOKEN`.")
    else:
        _admit(request)
        response = _run(view, request, arguments)
    response["X-RateLimit-Limit"] = settings.ZHUSHU_API_RATE
    response["X-RateLimit-Remaining"] = max(0, left)
    if settings.ZHUSHU_PRIVATE:
        response["Cache-Control"] = "private"
    return response


def _secret(request: HttpRequest) -> str:
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.lower() == "bearer" else ""


def _admit(request: HttpRequest) -> None:
    if len(request.META.get("QUERY_STRING", "")) + len(request.path) > LONGEST_QUERY:
        raise HttpError(414, f"A URL is at most {LONGEST_QUERY // 1024} KB. The export page takes longer word lists.")
    length = request.META.get("CONTENT_LENGTH") or "0"
    if length.isdecimal() and int(length) > LARGEST_UPLOAD:
        raise HttpError(413, f"A request is at most {LARGEST_UPLOAD // MEGABYTE} MB.")
    # PostgreSQL refuses a NUL even in a comparison.
    if "\0" in request.path:
        raise HttpError(404, "No name in the library holds a NUL character.")
    # A page's form sends its empty fields too, and the page hands its query on to its twin.
    query = request.GET.copy()
    for name, values in request.GET.lists():
        if len(values) > MOST_VALUES:
            continue  # whether so many are allowed is for the route to say
        if kept := [value for value in values if value or name == "q"]:
            query.setlist(name, kept)
        else:
            del query[name]
    request.GET = query  # type: ignore[assignment]


def _run(view: View, request: HttpRequest, arguments: dict[str, Any]) -> HttpResponseBase:
    method = request.method
    request.method = "GET" if method == "HEAD" else method
    response = view(request, **arguments)
    request.method = method
    if response.status_code == 405:
        allowed = ", ".join(sorted(response["Allow"].split(", ")))
        response = error_response(405, f"This address takes {allowed}, not {method}.")
        response["Allow"] = allowed
    elif method == "HEAD" and isinstance(response, StreamingHttpResponse):
        response.streaming_content = ()  # or the server would run a whole export only to discard it
    return response
