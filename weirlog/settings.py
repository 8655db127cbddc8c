"""Django's settings, from the environment."""

import os
from pathlib import Path
from typing import Any

import dj_database_url

from estimation.version import __version__
from weirlog import home

DEMO = home.is_demo()
DATA_FOLDER = home.data_folder()
SECRET_KEY = home.secret_key()
DEBUG = False
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = [*LOOPBACK_HOSTS, *os.environ.get("WEIRLOG_HOSTS", "").replace(",", " ").split()]

# A wheel holds templates/ and static/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "weirlog.accounts",
    "weirlog.projects",
    "weirlog.jobs",
    "weirlog.records",
    "weirlog.analysis",
    "weirlog.imports",
    "weirlog.web",
]

MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
]

ROOT_URLCONF = "weirlog.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "weirlog.web.navigation.navigation",
            ],
            "builtins": ["django.templatetags.static", "weirlog.web.templatetags.formats"],
        },
    }
]

STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS / "static"]
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

# The demo never touches an installation's database or its queue.
DATABASE_URL = "" if DEMO else os.environ.get("DATABASE_URL", "")
REDIS_URL = "" if DEMO else os.environ.get("REDIS_URL", "")

_database: dict[str, Any] = {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_FOLDER / "weirlog.sqlite3"}
if DATABASE_URL:
    _database = dict(dj_database_url.parse(DATABASE_URL))
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        # Longer than the largest import holds the write lock.
        "timeout": 120,
        "init_command": "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA cache_size=-32000",
    }
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

JOB_QUEUE = os.environ.get("WEIRLOG_QUEUE", "weirlog")
JOB_HANDLERS = {
    "import": "weirlog.imports.jobs.import_job",
    "undo-import": "weirlog.imports.jobs.undo_job",
    "refresh": "weirlog.analysis.refresh.refresh_job",
}

AUTH_USER_MODEL = "accounts.User"
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
LOGOUT_REDIRECT_URL = "sign-in"
# A tablet may be out of reach for most of a season.
SESSION_COOKIE_AGE = 120 * 24 * 3600
# Browsers share cookies between ports, so the demo would otherwise sign its user out of a real installation.
SESSION_COOKIE_NAME = "weirlog_demo" if DEMO else "weirlog"
CSRF_FAILURE_VIEW = "weirlog.web.errors.stale_form"
MESSAGE_STORAGE = "django.contrib.messages.storage.cookie.CookieStorage"

DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:", "blob:"],
        "object-src": ["'none'"],
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
    }
}

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "weirlog.api.authentication.BearerAuthentication",
        "weirlog.api.authentication.BrowserAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_RENDERER_CLASSES": ["rest_framework.renderers.JSONRenderer"],
    "DEFAULT_PARSER_CLASSES": ["weirlog.api.parsing.LimitedJSONParser"],
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "weirlog.api.errors.error_response",
    # JSON may hold half a surrogate pair, which only an escape can send back.
    "UNICODE_JSON": False,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Weirlog API",
    "DESCRIPTION": "Send a token from `weirlog token USER` as `Authorization: Bearer TOKEN`.",
    "VERSION": __version__,
    "SERVE_INCLUDE_SCHEMA": False,
    # Without the hook that names enumerations, several forms can each have their own `kind`.
    "POSTPROCESSING_HOOKS": [],
    "SORT_OPERATIONS": False,
}

USE_I18N = False
USE_TZ = True
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"format": "%(asctime)s %(levelname)s %(name)s: %(message)s"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
}
