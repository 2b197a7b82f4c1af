"""Who may open what: anyone reads unless the site is private, and only editors use the desk."""

from collections.abc import Callable
from functools import wraps
from typing import Any, cast

from django.conf import settings
from django.contrib import messages
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.middleware import LoginRequiredMiddleware
from django.contrib.auth.models import User
from django.contrib.auth.views import redirect_to_login
from django.core.exceptions import PermissionDenied
from django.http import Http404, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect
from django.urls import reverse
from django.utils.cache import patch_cache_control
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext_lazy as _
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_http_methods

from zhushu.library.models import Edition
from zhushu.library.texts import StaleError

View = Callable[..., HttpResponse]

OVERTAKEN = _("Nothing was saved: another editor or a new analysis has changed this meanwhile. Look at it again.")
# No text is this long, no table has this many rows, and no integer column holds more.
_LARGEST_NUMBER = 2**31 - 1


class PrivateSiteMiddleware(LoginRequiredMiddleware):
    """With ZHUSHU_PRIVATE, sends visitors to the sign-in page. The API also takes tokens, and so checks for itself."""

    def process_view(self, request: HttpRequest, *view: Any) -> HttpResponseBase | None:
        if not settings.ZHUSHU_PRIVATE or request.path_info == "/healthz" or request.path_info.startswith("/api/"):
            return None
        return super().process_view(request, *view)

    def process_response(self, request: HttpRequest, response: HttpResponseBase) -> HttpResponseBase:
        if settings.ZHUSHU_PRIVATE:
            patch_cache_control(response, private=True)
        return response


def for_editors(*methods: str) -> Callable[[View], View]:
    """A view for editors alone, which answers these methods. A visitor is asked to sign in, and a reader refused."""

    def decorate(view: View) -> View:
        allowed = require_http_methods([*methods, "HEAD"] if "GET" in methods else methods)(view)

        @wraps(view)
        @never_cache
        @login_not_required  # the middleware would send a visitor back to an address that only takes POST
        def answer(request: HttpRequest, **names: Any) -> HttpResponse:
            if not request.user.is_authenticated:
                return redirect_to_login(request.get_full_path() if "GET" in methods else reverse("desk"))
            if not request.user.is_staff:
                raise PermissionDenied
            if any(name > _LARGEST_NUMBER if isinstance(name, int) else "\0" in name for name in names.values()):
                raise Http404
            try:
                return allowed(request, **names)
            except StaleError:
                # Nothing was written. Run again, the view loads the new rows and sees whether the editor's still hold.
                return _second_try(allowed, request, names)

        return answer

    return decorate


def _second_try(view: View, request: HttpRequest, names: dict[str, Any]) -> HttpResponse:
    try:
        return view(request, **names)
    except StaleError:
        return overtaken(request, reverse("desk"))


def overtaken(request: HttpRequest, default: str) -> HttpResponse:
    messages.warning(request, OVERTAKEN)
    return redirect(way_back(request, default))


def editor_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def find_edition(slug: str) -> Edition:
    return get_object_or_404(Edition.objects.select_related("work", "base__work"), slug=slug)


def find_commentary(slug: str) -> Edition:
    """An analysed commentary, published or not."""
    edition = find_edition(slug)
    if edition.is_classic or not edition.revision:
        raise Http404
    return edition


def way_back(request: HttpRequest, default: str) -> str:
    """The page of this site that the editor came from, as `next` names it."""
    path = request.POST.get("next") or request.GET.get("next", "")
    safe = path.startswith("/") and path.isprintable() and url_has_allowed_host_and_scheme(path, allowed_hosts=None)
    return path if safe else default
