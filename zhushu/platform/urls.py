"""The site's routes; each part of `zhushu.web` lists its own."""

from django.urls import include, path

from zhushu.web.health import healthz

urlpatterns = [
    path("healthz", healthz, name="healthz"),
    *(path("", include(f"zhushu.web.{part}.urls")) for part in ("api", "desk", "grammar", "modern", "search", "site")),
]
