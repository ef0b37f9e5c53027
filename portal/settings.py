"""Django settings. Whatever differs between installations comes from the environment."""

import ssl
from pathlib import Path
from urllib.parse import urlsplit

import django_stubs_ext
import environ
from psycopg import IsolationLevel

from portal.layout import folder, product_apps
from portal.services.sockets import is_loopback

django_stubs_ext.monkeypatch()
env = environ.Env()

DATA_DIR = Path(env.str("LOADLEDGER_DATA", "data")).resolve()
DEMO = env.bool("LOADLEDGER_DEMO", False)
DISPOSABLE = DEMO  # whether its history and ledger may be emptied
DEBUG = env.bool("DEBUG", False)
SECRET_KEY = env.str("SECRET_KEY", "")

# Links in mail are built from this, never from a request's Host header.
SITE_URL = env.str("SITE_URL", "http://127.0.0.1:8000").rstrip("/")
_site = urlsplit(SITE_URL)
# Health checks come in over loopback.
ALLOWED_HOSTS = [_site.hostname, "127.0.0.1", "localhost", *env.list("ALLOWED_HOSTS", default=[])]
CSRF_TRUSTED_ORIGINS = [SITE_URL]

_tls = _site.scheme == "https"
SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = SECURE_SSL_REDIRECT = _tls
SECURE_REDIRECT_EXEMPT = ["^healthz$"]
SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https") if _tls else None
SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60 if _tls else 0
SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = _tls
if not _tls and is_loopback(SITE_URL):  # nothing crosses a network, so there is no TLS to ask for
    SILENCED_SYSTEM_CHECKS = ["security.W004", "security.W008", "security.W012", "security.W016"]
DATA_UPLOAD_MAX_NUMBER_FILES = 500
# An advance report has a field for each resource and hour.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 50_000
DATA_UPLOAD_MAX_MEMORY_SIZE = 20 * 1024 * 1024

PRODUCT_APPS = product_apps(demo=DEMO)
INSTALLED_APPS = [
    *PRODUCT_APPS,
    "portal.admin_site.Config",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.postgres",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
    "django_filters",
    "django_htmx",
    "django_otp",
    "django_otp.plugins.otp_static",
    "django_otp.plugins.otp_totp",
    "django_tables2",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "rest_framework",
]

MIDDLEWARE = [
    "core.logs.middleware",
    "portal.monitoring.traffic.middleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "portal.middleware.protect",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "participants.sessions.middleware",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "portal.middleware.record_downloads",
    "core.idempotency.middleware",
    "core.viewing.middleware",
    "core.zones.Middleware",
    "portal.outages.Middleware",
]

ROOT_URLCONF = "portal.urls"
WSGI_APPLICATION = "portal.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [folder("templates")],
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": ["core.templatetags.figures"],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "core.navigation.context",
                *(["portal.demo.banner.context"] if DEMO else []),
            ],
        },
    }
]
FORM_RENDERER = "core.forms.Renderer"
DJANGO_TABLES2_TEMPLATE = "core/table.html"

DATABASES = {
    "default": {
        "CONN_MAX_AGE": 60,
        "CONN_HEALTH_CHECKS": True,
        **env.db_url("DATABASE_URL", "postgresql:///loadledger"),
    }
}
# Whatever the server's default: after waiting for a lock we must see what its holder wrote.
DATABASES["default"].setdefault("OPTIONS", {})["isolation_level"] = IsolationLevel.READ_COMMITTED
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.str("REDIS_URL", "redis://127.0.0.1:6379/0")
# Pages can do without the broker, so they must never wait long for one that hangs.
REDIS_TIMEOUTS = {"socket_timeout": 3, "socket_connect_timeout": 3}
CACHES = {
    "default": {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": REDIS_URL,
        "OPTIONS": REDIS_TIMEOUTS,
    }
}
CELERY_BROKER_TRANSPORT_OPTIONS = {**REDIS_TIMEOUTS, "max_retries": 0}
CELERY_BROKER_URL = REDIS_URL
if REDIS_URL.startswith("unix://"):  # Celery spells a socket and its database differently
    CELERY_BROKER_URL = REDIS_URL.replace("unix", "redis+socket", 1).replace(
        "?db=", "?virtual_host="
    )
elif REDIS_URL.startswith("rediss://"):  # Celery would otherwise accept any certificate
    CELERY_BROKER_USE_SSL = {"ssl_cert_reqs": ssl.CERT_REQUIRED}
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_WORKER_HIJACK_ROOT_LOGGER = False
CELERY_TASK_TIME_LIMIT = 2 * 60 * 60  # a job that hangs is killed, which counts as a try
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
# At once. With fewer than the workers have processes, there is always one for somebody else.
JOBS_PER_ORGANISATION = max(1, env.int("JOBS_PER_ORGANISATION", 1))

AUTH_USER_MODEL = "participants.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.UserAttributeSimilarityValidator"},
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 12},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 3 * 60 * 60
SESSION_COOKIE_AGE = env.int("SIGN_IN_HOURS", 12) * 60 * 60

# For the admin's users, and for an operator's members until it chooses otherwise.
SECOND_FACTOR_FOR_STAFF = not DEMO and env.bool("SECOND_FACTOR_FOR_STAFF", True)
OTP_TOTP_ISSUER = "Loadledger"
# Our own limit on codes says how long to wait. The library's refuses a right code in silence.
OTP_TOTP_THROTTLE_FACTOR = OTP_STATIC_THROTTLE_FACTOR = 0

OIDC_ISSUER = "" if DEMO else env.str("OIDC_ISSUER", "")
OIDC_CLIENT_ID = env.str("OIDC_CLIENT_ID", "")
OIDC_CLIENT_SECRET = env.str("OIDC_CLIENT_SECRET", "")
OIDC_NAME = env.str("OIDC_NAME", "") or "single sign-on"

# A function that gives the market's time. Only the demo's can be moved.
CLOCK = "portal.demo.clock.now" if DEMO else "django.utils.timezone.now"
USE_TZ = True
USE_I18N = False
# For what belongs to no one market. This is Eastern Standard Time all year: Debian 13 has dropped
# the name "EST", and Django won't start on a name that the system lacks.
TIME_ZONE = env.str("TIME_ZONE", "") or "America/Panama"

STATIC_URL = "/static/"
STATICFILES_DIRS = [folder("static")]
# Served straight from the installed packages, so there is no collectstatic step.
WHITENOISE_USE_FINDERS = True
MEDIA_ROOT = DATA_DIR / "files"
FILE_UPLOAD_PERMISSIONS = 0o600
STORAGES: dict[str, dict[str, object]] = {
    "default": {"BACKEND": "core.storage.disk.Disk"},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
if not DEMO and (_bucket := env.str("S3_BUCKET", "")):
    STORAGES["default"] = {
        "BACKEND": "core.storage.bucket.Bucket",
        "OPTIONS": {
            "bucket_name": _bucket,
            "endpoint_url": env.str("S3_ENDPOINT_URL", "") or None,
            "region_name": env.str("S3_REGION", "") or None,
            "access_key": env.str("S3_ACCESS_KEY_ID", "") or None,
            "secret_key": env.str("S3_SECRET_ACCESS_KEY", "") or None,
        },
    }

# Never printed by default, since mail carries links that are secrets.
_mail = env.email_url("EMAIL_URL", "filemail://")
vars().update(_mail)
EMAIL_FILE_PATH = _mail["EMAIL_FILE_PATH"] or DATA_DIR / "mail"
EMAIL_TIMEOUT = 30
DEFAULT_FROM_EMAIL = env.str("DEFAULT_FROM_EMAIL", f"Loadledger <noreply@{_site.hostname}>")

API_REQUESTS_A_MINUTE = env.int("API_REQUESTS_A_MINUTE", 1200)
REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "participants.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_PARSER_CLASSES": [
        "core.parsers.StrictJSONParser",
        "rest_framework.parsers.FormParser",
        "rest_framework.parsers.MultiPartParser",
    ],
    "DEFAULT_RENDERER_CLASSES": ["core.renderers.Renderer"],
    "DEFAULT_FILTER_BACKENDS": ["core.filters.ApiFilters"],
    "DEFAULT_PAGINATION_CLASS": "core.rest.Pagination",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "DEFAULT_THROTTLE_CLASSES": ["core.throttles.ApiRate"],
    "NUM_PROXIES": env.int("PROXIES", 1 if _tls else 0),
    "EXCEPTION_HANDLER": "core.rest.exception_handler",
    "COERCE_DECIMAL_TO_STRING": False,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "Loadledger API",
    "DESCRIPTION": "Register, test and accredit demand response for capacity markets.",
    "VERSION": "1",
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enums",
        "core.idempotency.describe",
    ],
    "COMPONENT_SPLIT_REQUEST": True,
    # Each app adds its own `enum_names`.
    "ENUM_NAME_OVERRIDES": {
        "InvitationStatusEnum": "participants.models.Invitation.Status",
        "MemberRoleEnum": "participants.models.Membership.Role",
        "OrganisationRoleEnum": "participants.models.Organisation.Role",
        "RegistrationStatusEnum": "registrations.models.Registration.Status",
        "ReviewOutcomeEnum": "registrations.models.Review.Outcome",
        "SeasonEnum": "registrations.models.SEASON_CHOICES",
    },
    "SWAGGER_UI_DIST": "SIDECAR",
    "SWAGGER_UI_FAVICON_HREF": "SIDECAR",
    "SWAGGER_UI_SETTINGS": {"validatorUrl": None},
}

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"json": {"()": "core.logs.Formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "json"}},
    "root": {"handlers": ["console"], "level": env.str("LOG_LEVEL", "WARNING")},
}
