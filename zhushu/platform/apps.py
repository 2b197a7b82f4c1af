"""Connects each Django process to Celery when a broker is configured."""

from django.apps import AppConfig
from django.conf import settings


class PlatformConfig(AppConfig):
    name = "zhushu.platform"

    def ready(self) -> None:
        if settings.ZHUSHU_BROKER_URL:
            import zhushu.platform.celery  # noqa: F401
