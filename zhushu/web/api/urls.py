"""The routes of the API, each behind the gate, and of the export and reference pages."""

from django.http import Http404, HttpRequest, HttpResponse
from django.urls import URLPattern, include, path, re_path
from django.views.generic import RedirectView

from zhushu.web.api.export_page import export_page
from zhushu.web.api.gate import guarded
from zhushu.web.api.reference import reference_page
from zhushu.web.api.v1 import api


def _no_route(request: HttpRequest) -> HttpResponse:
    raise Http404("The API has no such address. /api/v1/docs lists them.")


_routes, _application, _namespace = api.urls
_guarded = [
    URLPattern(route.pattern, guarded(route.callback), name=route.name)
    for route in _routes
    if isinstance(route, URLPattern)
]

urlpatterns = [
    path("export", export_page, name="export"),
    re_path(r"^api(?:/v1)?/?$", RedirectView.as_view(pattern_name="api-docs")),
    path("api/v1/docs", reference_page, name="api-docs"),
    path("api/v1/", include((_guarded, _application), _namespace)),
    re_path(r"^api/", guarded(_no_route)),
]
