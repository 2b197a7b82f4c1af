"""Django's settings, from `ZHUSHU_*` environment variables. docs/configuration.md lists them."""

import os
from pathlib import Path
from typing import Any

import dj_database_url

from zhushu.platform.home import data_folder, secret_key
from zhushu.text.errors import InputError
from zhushu.text.limits import MAX_FILES


def _text(name: str, default: str = "") -> str:
    return os.environ.get(name, "").strip() or default


def _switch(name: str) -> bool:
    value = _text(name, "0").lower()
    if value not in ("0", "false", "no", "off", "1", "true", "yes", "on"):
        raise InputError(f"{name} must be 1 or 0, not {value!r}.")
    return value in ("1", "true", "yes", "on")


def _number(name: str, default: int) -> int:
    value = _text(name, str(default))
    if not value.isdecimal() or int(value) < 1:
        raise InputError(f"{name} must be a whole number above 0, not {value!r}.")
    return int(value)


def _url(name: str, *schemes: str) -> str:
    url = _text(name)
    if url and url.partition("://")[0] not in schemes:
        raise InputError(f"{name} must begin with {' or '.join(f'{scheme}://' for scheme in schemes)}.")
    return url


def _database(url: str) -> dict[str, Any]:
    if not url:
        # A deferred transaction fails at once against another writer, whatever the timeout; an immediate one waits.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=NORMAL; PRAGMA cache_size=-32000"
        options = {"transaction_mode": "IMMEDIATE", "timeout": 120, "init_command": pragmas}
        name = ZHUSHU_HOME / "library.sqlite3"
        return {"ENGINE": "django.db.backends.sqlite3", "NAME": name, "OPTIONS": options, "CONN_MAX_AGE": None}
    try:
        database: dict[str, Any] = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    except ValueError as error:
        raise InputError("ZHUSHU_DATABASE_URL is not a valid URL; percent-encode the password.") from error
    database.setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
    return database


_PACKAGE = Path(__file__).resolve().parent.parent

ZHUSHU_HOME = data_folder()
ZHUSHU_BROKER_URL = _url("ZHUSHU_BROKER_URL", "redis", "rediss")
ZHUSHU_SEARCH_URL = _url("ZHUSHU_SEARCH_URL", "http", "https")
ZHUSHU_SEARCH_CA = _text("ZHUSHU_SEARCH_CA")
ZHUSHU_SEARCH_API_KEY = _text("ZHUSHU_SEARCH_API_KEY")
ZHUSHU_SEARCH_INDEX = _text("ZHUSHU_SEARCH_INDEX", "zhushu")
ZHUSHU_PRIVATE = _switch("ZHUSHU_PRIVATE")
ZHUSHU_HTTPS = _switch("ZHUSHU_HTTPS")
ZHUSHU_SITE_URL = _url("ZHUSHU_SITE_URL", "http", "https").rstrip("/")
ZHUSHU_API_RATE = _number("ZHUSHU_API_RATE", 6000)
ZHUSHU_JOB_TIMEOUT = _number("ZHUSHU_JOB_TIMEOUT", 20)

DEBUG = False
SECRET_KEY = _text("ZHUSHU_SECRET_KEY") or secret_key(ZHUSHU_HOME)
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *_text("ZHUSHU_ALLOWED_HOSTS").replace(",", " ").split()]
CSRF_TRUSTED_ORIGINS = [ZHUSHU_SITE_URL] if ZHUSHU_SITE_URL else []
DATABASES = {"default": _database(_url("ZHUSHU_DATABASE_URL", "postgresql", "postgres"))}
DATA_UPLOAD_MAX_NUMBER_FILES = MAX_FILES + 1  # and a table of characters
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "axes",
    "ninja",
    "zhushu.library",
    "zhushu.search",
    "zhushu.lexicon",
    "zhushu.pipeline",
    "zhushu.web",
    "zhushu.platform",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "zhushu.web.desk.access.PrivateSiteMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "zhushu.web.desk.holding.receive_files",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "zhushu.platform.urls"
WSGI_APPLICATION = "zhushu.platform.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_PACKAGE / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ]
        },
    }
]

# Served straight from the installed package, so there is no collectstatic step to forget.
STATIC_URL = "/static/"
STATICFILES_DIRS = [_PACKAGE / "static"]
WHITENOISE_USE_FINDERS = True

LANGUAGE_CODE = "en"
LANGUAGES = [("zh-hant", "繁體中文"), ("zh-hans", "简体中文"), ("en", "English")]
LOCALE_PATHS = [_PACKAGE / "locale", *sorted(_PACKAGE.glob("web/*/locale"))]
TIME_ZONE = "UTC"

LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = LOGOUT_REDIRECT_URL = "/"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("UserAttributeSimilarity", "MinimumLength", "CommonPassword", "NumericPassword")
]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = 0.25  # hours
# By name and address together: a university's readers share one address, and a stranger should not lock an editor out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_CALLABLE = "zhushu.web.desk.accounts.locked_out"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}
if ZHUSHU_HTTPS:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "{asctime} {levelname} {name}: {message}", "style": "{"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        name: {"level": "ERROR"} for name in ("django.request", "waitress.queue", "elastic_transport", "elasticsearch")
    },
}
