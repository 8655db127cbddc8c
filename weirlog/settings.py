"""Django's settings, from the environment."""

import datetime
import os
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

from estimation.version import __version__
from weirlog.installation import configuration

DEMO = configuration.is_demo()
DATA_FOLDER = configuration.data_folder()
SECRET_KEY = configuration.secret_key()
DEBUG = False
LOOPBACK_HOSTS = ["localhost", "127.0.0.1", "[::1]"]
ALLOWED_HOSTS = [*LOOPBACK_HOSTS, *os.environ.get("WEIRLOG_HOSTS", "").replace(",", " ").split()]

# Where `weirlog serve --lan` listens for HTTPS. It adds the laptop's own addresses to the hosts.
_lan_host, _, _lan_port = os.environ.get("WEIRLOG_LAN", "").partition(" ")
LAN: Any = (_lan_host, int(_lan_port)) if _lan_port else None

# An agency server stands behind a proxy that speaks HTTPS, and that alone can reach it.
PUBLIC_URL = "" if DEMO else configuration.public_url()
if PUBLIC_URL:
    ALLOWED_HOSTS.append(urlsplit(PUBLIC_URL).hostname or "")
    CSRF_TRUSTED_ORIGINS = [PUBLIC_URL]
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = urlsplit(PUBLIC_URL).netloc
    SECURE_REDIRECT_EXEMPT = ["^healthz/?$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

# A wheel holds templates/ and static/ inside the package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "axes",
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
    "weirlog.exports",
    "weirlog.setup",
    "weirlog.web",
]

MIDDLEWARE = [
    "weirlog.installation.serving.middleware.real_address",
    "weirlog.installation.serving.middleware.log_requests",
    "weirlog.web.outcomes.keep_method_in_redirects",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.gzip.GZipMiddleware",
    "csp.middleware.CSPMiddleware",
    "weirlog.installation.serving.middleware.limit_size",
    "weirlog.installation.serving.middleware.require_whole_body",
    "weirlog.installation.serving.plain.separate_sessions",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "weirlog.installation.serving.middleware.DatabaseTrouble",
    "axes.middleware.AxesMiddleware",
    "weirlog.web.outcomes.EarnedSuccess",
]

ROOT_URLCONF = "weirlog.urls"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS / "templates", *sorted(_PACKAGE.glob("studies/*/templates"))],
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
    _database = configuration.database_from(DATABASE_URL)
if _database["ENGINE"].endswith("sqlite3"):
    _database["OPTIONS"] = {
        "transaction_mode": "IMMEDIATE",
        # Longer than the largest import holds the write lock.
        "timeout": 120,
        # Without fullfsync, a Mac reports a write as done while it is still in the drive's cache.
        "init_command": (
            "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON; PRAGMA cache_size=-32000"
        ),
    }
else:
    _database["OPTIONS"] = {"connect_timeout": 5, **_database.get("OPTIONS", {})}
DATABASES = {"default": {**_database, "CONN_MAX_AGE": 300, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

JOB_QUEUE = os.environ.get("WEIRLOG_QUEUE") or "weirlog"
JOB_HANDLERS = {
    "export": "weirlog.exports.services.export_job",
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
MESSAGE_STORAGE = "weirlog.web.outcomes.Messages"

AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
_VALIDATORS = "django.contrib.auth.password_validation"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"{_VALIDATORS}.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": f"{_VALIDATORS}.CommonPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.NumericPasswordValidator"},
    {"NAME": f"{_VALIDATORS}.UserAttributeSimilarityValidator"},
]
# By the pair: a camp shares one address, and a stranger must not be able to lock a biologist out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = datetime.timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = False
AXES_LOCKOUT_CALLABLE = "weirlog.accounts.sign_in.locked_out"

DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024
LARGEST_UPLOAD = 60 * 1024 * 1024
API_CALLS_A_MINUTE = 6000
CLIENT_SILENCE_SECONDS = configuration.client_silence_seconds()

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
    "DEFAULT_THROTTLE_CLASSES": ["weirlog.installation.serving.rates.ApiThrottle"],
    "NUM_PROXIES": 0,
    "EXCEPTION_HANDLER": "weirlog.api.errors.error_response",
    # JSON may hold half a surrogate pair, which only an escape can send back.
    "UNICODE_JSON": False,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "Weirlog API",
    "DESCRIPTION": "Make an [API token](/accounts/tokens/), and send it as `Authorization: Bearer TOKEN`.",
    "VERSION": __version__,
    "SERVE_INCLUDE_SCHEMA": False,
    # Without the hook that names enumerations, several forms can each have their own `kind`.
    "POSTPROCESSING_HOOKS": [],
    "SORT_OPERATIONS": False,
}

USE_I18N = False
USE_TZ = True
TIME_ZONE = "UTC"

# A laptop's terminal shows only trouble, and its log file has the rest. A server's log is its output.
_CONSOLE_LEVEL = os.environ.get("WEIRLOG_LOG_LEVEL", "").upper()
if _CONSOLE_LEVEL not in ("INFO", "WARNING", "ERROR"):
    _CONSOLE_LEVEL = "INFO" if PUBLIC_URL or REDIS_URL else "ERROR"
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "weirlog.installation.serving.logs.LineFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line", "level": _CONSOLE_LEVEL}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {"weirlog": {"level": "INFO"}},
}
