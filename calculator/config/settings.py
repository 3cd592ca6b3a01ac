"""Django settings. docs/deployment.md lists the environment variables that change them."""

import os
from importlib import metadata
from pathlib import Path
from typing import Any

import dj_database_url

from calculator.assessment.document import size_limits
from calculator.config import environment

_PACKAGE = Path(__file__).resolve().parent.parent
# A wheel holds the templates and static files inside the package; a checkout, beside it.
_ASSETS = _PACKAGE if (_PACKAGE / "templates").is_dir() else _PACKAGE.parent

DEBUG = environment.flag("DEBUG")
SECRET_KEY = environment.secret_key()
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *environment.text("HOSTS").replace(",", " ").split()]
ROOT_URLCONF = "calculator.config.urls"
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
LANGUAGE_CODE = "en-nz"
USE_I18N = False
TIME_ZONE = environment.text("TIME_ZONE", "Pacific/Auckland")

INSTALLED_APPS = [
    "calculator.projects",
    "calculator.worksheet",
    "equipment_library",
    "allauth",
    "allauth.account",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django_htmx",
    "template_partials",
]
MIDDLEWARE = [
    "calculator.config.health.HealthMiddleware",
    "calculator.config.call_stack.one_block_middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "csp.middleware.CSPMiddleware",
    "calculator.worksheet.large_jobs.middleware.LargeJobMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "calculator.config.text_filter.TextFilterMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "calculator.worksheet.rate_limits.RateLimitMiddleware",
    "calculator.projects.schedules.sheet_overrides.SignedOutMiddleware",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [_ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["template_partials.templatetags.partials", "calculator.worksheet.templatetags.figures"],
        },
    }
]


def _database() -> dict[str, Any]:
    url = os.environ.get("DATABASE_URL", "").strip()
    if url:
        database = dict(dj_database_url.parse(url, conn_max_age=600, conn_health_checks=True))
    else:
        database = {
            "ENGINE": "django.db.backends.sqlite3",
            "NAME": environment.data_dir() / "worksnoise.sqlite3",
            "CONN_MAX_AGE": 600,
        }
    if "sqlite" in str(database["ENGINE"]):
        # IMMEDIATE makes writers queue, where they would otherwise fail on meeting each other.
        # FULL puts each commit on disk before it is confirmed. macOS needs fullfsync for that too.
        pragmas = "PRAGMA journal_mode=WAL; PRAGMA synchronous=FULL; PRAGMA fullfsync=ON"
        database["OPTIONS"] = {"transaction_mode": "IMMEDIATE", "timeout": 20, "init_command": pragmas}
    return database


DATABASES = {"default": _database()}

STATIC_URL = "/static/"
# Leaflet's files alone are wanted. Its Django app would need GDAL.
STATICFILES_DIRS = [_ASSETS / "static", str(metadata.distribution("django-leaflet").locate_file("leaflet/static"))]
# Served from where they are installed, so there is no collectstatic step to forget.
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 60

# Without JavaScript the page posts every input of one activity, and of every neighbour.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 30 * (size_limits.MAX_ITEMS + size_limits.MAX_RECEIVERS + size_limits.MAX_ACTIVITIES)
DATA_UPLOAD_MAX_MEMORY_SIZE = size_limits.MAX_FILE_BYTES + 1024 * 1024

TILE_URL = environment.text("TILE_URL")
TILE_ATTRIBUTION = environment.text("TILE_ATTRIBUTION")
CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "img-src": ["'self'", *environment.tile_sources(TILE_URL, TILE_ATTRIBUTION)],
        "connect-src": ["'self'"],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator"},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]

# How many proxies stand in front, and so which part of X-Forwarded-For can be believed.
TRUSTED_PROXIES = environment.count("PROXIES", 1 if environment.flag("HTTPS") else 0)
if environment.flag("HTTPS"):
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = True
    SESSION_COOKIE_SECURE = True
    CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = True
    SECURE_HSTS_PRELOAD = True

SHEET_OVERRIDES = "calculator.projects.schedules.sheet_overrides.overrides_for"

# In the database, so that every process counts the same failed sign-ins.
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.db.DatabaseCache",
        "LOCATION": "worksnoise_cache",
        "OPTIONS": {"MAX_ENTRIES": 100_000},
    }
}

SENDS_MAIL = bool(environment.text("SMTP_URL"))
globals().update(environment.mail_settings())

AUTHENTICATION_BACKENDS = ["allauth.account.auth_backends.AuthenticationBackend"]
LOGIN_URL = "account_login"
LOGIN_REDIRECT_URL = "projects"
ALLAUTH_TRUSTED_PROXY_COUNT = TRUSTED_PROXIES
ACCOUNT_ADAPTER = "calculator.projects.mail.AccountAdapter"
ACCOUNT_LOGIN_METHODS = {"email"}
ACCOUNT_SIGNUP_FIELDS = ["email*", "password1*"]
ACCOUNT_SIGNUP_FORM_CLASS = "calculator.projects.team.signup.NameForm"
# Never mandatory: an invitation link, not an address, is what lets a person into a project.
ACCOUNT_EMAIL_VERIFICATION = "optional" if SENDS_MAIL else "none"
ACCOUNT_EMAIL_SUBJECT_PREFIX = "WorksNoise: "
ACCOUNT_CHANGE_EMAIL = True
ACCOUNT_SESSION_REMEMBER = True

# The page sends at most one edit in 40 ms, even with a key held down.
EDITS_PER_SHEET_PER_MINUTE = 2000
NEW_SHEETS_PER_ADDRESS_PER_HOUR = environment.count("SHEETS_PER_HOUR", 600)
LARGE_JOB_WORKERS = environment.count("LARGE_JOB_WORKERS", 3)
LARGE_JOB_ALLOWANCE_S = environment.count("LARGE_JOB_SECONDS", 30)

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "handlers": {"console": {"class": "logging.StreamHandler"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "ERROR"},
        # A proxy that drops the Host header fails every form, and only this says why.
        "django.security.csrf": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
