"""One settings module for every deployment; the environment chooses. docs/deployment.md lists the variables."""

import secrets
import warnings
import zoneinfo
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext
from django.core.exceptions import ImproperlyConfigured
from environ import Env

from accounts.outbox.settings import mail_settings
from reports.signing_settings import signing_settings
from rfexposure.runtime import database_url, environment
from rfexposure.runtime.logs import without_refusal_traceback
from rfexposure.runtime.redis_url import redis_address
from rfexposure.storage.private_files import ensure_file, read_or_create

django_stubs_ext.monkeypatch()
# pyHanko imports DSA, which is never used here.
warnings.filterwarnings("ignore", "DSA is deprecated", module="pyhanko")

PACKAGE_DIR = Path(__file__).resolve().parent
IN_CHECKOUT = not (PACKAGE_DIR / "templates").is_dir()
ASSETS_DIR = PACKAGE_DIR.parent if IN_CHECKOUT else PACKAGE_DIR
_default_data_dir = PACKAGE_DIR.parent / "data" if IN_CHECKOUT else Path.home() / ".rfexposure"
DATA_DIR = Path(environment.text("RFEXPOSURE_DATA_DIR", str(_default_data_dir))).expanduser().resolve()

DEBUG = environment.choice("RFEXPOSURE_DEBUG", ("true", "false", "1", "0"), "false") in ("true", "1")
_database_url = environment.url("DATABASE_URL", ("postgres", "postgresql", "sqlite"))
try:
    SECRET_KEY = (
        environment.text("RFEXPOSURE_SECRET_KEY")
        or read_or_create(DATA_DIR / "secret-key", lambda: secrets.token_urlsafe(50).encode()).decode()
    )
    _database: dict[str, Any] = (
        Env.db_url_config(_database_url)
        if _database_url
        else {"ENGINE": "django.db.backends.sqlite3", "NAME": ensure_file(DATA_DIR / "db.sqlite3")}
    )
except OSError as error:
    raise ImproperlyConfigured(f"RFEXPOSURE_DATA_DIR, {DATA_DIR}, cannot be used: {error.strerror}.") from None

# The address
CONFIGURED_BASE_URL = environment.site_address("RFEXPOSURE_BASE_URL")
BASE_URL = CONFIGURED_BASE_URL or "http://127.0.0.1:8000"
ALLOWED_HOSTS = [urlsplit(BASE_URL).hostname or "", "127.0.0.1", "localhost", "[::1]"]
CSRF_TRUSTED_ORIGINS = [CONFIGURED_BASE_URL] if CONFIGURED_BASE_URL else []
TRUSTED_PROXY_COUNT = environment.count("RFEXPOSURE_TRUSTED_PROXY_COUNT", 0)
if TRUSTED_PROXY_COUNT:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
if BASE_URL.startswith("https://"):
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_REDIRECT_EXEMPT = [r"^healthz$", r"^readyz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "axes",
    "django_otp",
    "django_otp.plugins.otp_totp",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "accounts",
    "rfexposure.lab_tables",
    "rfexposure.equipment",
    "rfexposure.equipment.attachments",
    "rfexposure.equipment.confirmations",
    "rfexposure.equipment.remembered",
    "reports",
    "reports.report_forms",
    "rfexposure.jobs",
    "rfexposure.api",
    "rfexposure.operations",
]
MIDDLEWARE = [
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "rfexposure.web.middleware.protective_headers",
    "rfexposure.web.middleware.request_limits",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django_otp.middleware.OTPMiddleware",
    "accounts.middleware.SignInRequiredMiddleware",
    "accounts.middleware.SecondFactorMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "axes.middleware.AxesMiddleware",
    "rfexposure.web.middleware.StorageFailureMiddleware",
]
ROOT_URLCONF = "rfexposure.urls"
WSGI_APPLICATION = "rfexposure.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [ASSETS_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
            ],
            "builtins": ["django.templatetags.static", "rfexposure.web.template_tags"],
        },
    }
]
FORM_RENDERER = "rfexposure.web.forms.FormRenderer"
STATIC_URL = "/static/"
STATICFILES_DIRS = [ASSETS_DIR / "static"]
WHITENOISE_USE_FINDERS = True

TIME_ZONE = environment.text("RFEXPOSURE_TIME_ZONE", "UTC")
try:
    zoneinfo.ZoneInfo(TIME_ZONE)
except (KeyError, ValueError, OSError):
    raise ImproperlyConfigured("RFEXPOSURE_TIME_ZONE must name a time zone, such as America/Toronto.") from None
USE_I18N = False
FORMAT_MODULE_PATH = "rfexposure.web.formats"

# The database
DATABASES: dict[str, dict[str, Any]] = {"default": database_url.completed(_database)}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# Documents and images
STORAGES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "rfexposure.storage.file_store.DurableStorage", "OPTIONS": {"location": DATA_DIR / "files"}},
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
S3_BUCKET = environment.text("RFEXPOSURE_S3_BUCKET")
if S3_BUCKET:
    try:
        from botocore.config import Config
    except ImportError:
        raise ImproperlyConfigured("RFEXPOSURE_S3_BUCKET needs rfexposure installed with its s3 extra.") from None
    _s3_endpoint_url = environment.url("RFEXPOSURE_S3_ENDPOINT_URL", ("https", "http"))
    _s3_config: dict[str, Any] = {"connect_timeout": 5, "read_timeout": 20, "retries": {"total_max_attempts": 2}}
    # Some other stores reject the checksums that boto3 adds. Every file is checked by its SHA-256 when it is read.
    if _s3_endpoint_url or environment.text("AWS_ENDPOINT_URL_S3") or environment.text("AWS_ENDPOINT_URL"):
        for _option in ("request_checksum_calculation", "response_checksum_validation"):
            _s3_config[_option] = environment.choice(
                f"AWS_{_option.upper()}", ("when_required", "when_supported"), "when_required"
            )
    STORAGES["default"] = {
        "BACKEND": "storages.backends.s3.S3Storage",
        "OPTIONS": {
            "bucket_name": S3_BUCKET,
            "endpoint_url": _s3_endpoint_url or None,
            "client_config": Config(**_s3_config),
        },
    }
MAX_UPLOAD_BYTES = 10 * 1024 * 1024
# A phone's photo at its full 200 megapixels.
MAX_IMAGE_BYTES = 50 * 1024 * 1024
MAX_ATTACHMENT_BYTES = 25 * 1024 * 1024
CLIENT_STORAGE_BYTES = environment.count("RFEXPOSURE_CLIENT_STORAGE_MB", 1000) * 1024 * 1024
# A form carries a whole upload again, encoded, between the import preview and the import.
DATA_UPLOAD_MAX_MEMORY_SIZE = 2 * MAX_UPLOAD_BYTES

# Background work
REDIS_URL = environment.url("REDIS_URL", ("redis", "rediss"))
SWEEP_INTERVAL_S = environment.seconds("RFEXPOSURE_SWEEP_INTERVAL_S", 10)
ISSUE_LEASE_S = environment.seconds("RFEXPOSURE_ISSUE_LEASE_S", 60)
REDIS = redis_address(REDIS_URL) if REDIS_URL else None
CELERY_BROKER_URL = REDIS.url if REDIS else "memory://localhost/"
CELERY_BROKER_USE_SSL = REDIS.tls_options if REDIS else {}
CELERY_BROKER_TRANSPORT_OPTIONS = (
    REDIS.transport_options(timeout_s=2) | {"max_retries": 0} if REDIS else {"polling_interval": 0.05}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_IGNORE_RESULT = True
# Mail and impact runs have queues of their own, so that neither can hold up a report.
CELERY_TASK_QUEUES = {name: {"exchange": name, "routing_key": name} for name in ("reports", "mail", "impact")}
CELERY_TASK_DEFAULT_QUEUE = "reports"
CELERY_TASK_ROUTES = {"accounts.tasks.*": {"queue": "mail"}, "reports.tasks.assess_impact": {"queue": "impact"}}
# For tasks that set no limits of their own. Workers that are threads of the web process cannot enforce them.
CELERY_TASK_SOFT_TIME_LIMIT = 540
CELERY_TASK_TIME_LIMIT = 600
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
CELERY_WORKER_ENABLE_REMOTE_CONTROL = bool(REDIS_URL)
# No task is acknowledged late, so this only silences a warning at each lost connection.
CELERY_WORKER_CANCEL_LONG_RUNNING_TASKS_ON_CONNECTION_LOSS = True
CELERY_BEAT_SCHEDULER = "celery.beat:Scheduler"
CELERY_BEAT_SCHEDULE: dict[str, dict[str, Any]] = {
    "sweep": {"task": "reports.tasks.sweep", "schedule": SWEEP_INTERVAL_S},
    "mail-sweep": {"task": "accounts.tasks.send_waiting_mail", "schedule": SWEEP_INTERVAL_S},
}
CACHES: dict[str, dict[str, Any]] = {
    "default": {"BACKEND": "django.core.cache.backends.locmem.LocMemCache", "OPTIONS": {"MAX_ENTRIES": 10_000}},
}
CACHES["shared"] = CACHES["default"]
if REDIS:
    CACHES["shared"] = {
        "BACKEND": "django.core.cache.backends.redis.RedisCache",
        "LOCATION": REDIS.url,
        "OPTIONS": REDIS.options(timeout_s=1),
    }

# Signatures
SIGNING_KEY_PATH = environment.text("RFEXPOSURE_SIGNING_KEY_PATH")
SIGNING_KEY_PASSWORD = environment.text("RFEXPOSURE_SIGNING_KEY_PASSWORD")
TIMESTAMP_URL = environment.text("RFEXPOSURE_TIMESTAMP_URL")
_signing: dict[str, Any] = signing_settings()
PKCS11_MODULE = _signing["PKCS11_MODULE"]
PKCS11_TOKEN = _signing["PKCS11_TOKEN"]
PKCS11_KEY = _signing["PKCS11_KEY"]
PKCS11_PIN = _signing["PKCS11_PIN"]
PKCS11_CERTIFICATES_PATH = _signing["PKCS11_CERTIFICATES_PATH"]
LONG_TERM_VALIDATION = _signing["LONG_TERM_VALIDATION"]

# Mail
vars().update(mail_settings())

# Signing in
AUTH_USER_MODEL = "accounts.User"
AUTHENTICATION_BACKENDS = ["axes.backends.AxesStandaloneBackend", "django.contrib.auth.backends.ModelBackend"]
PASSWORD_HASHERS = ["accounts.hashers.PasswordHasher"]
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": "django.contrib.auth.password_validation.MinimumLengthValidator", "OPTIONS": {"min_length": 10}},
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
    {"NAME": "django.contrib.auth.password_validation.NumericPasswordValidator"},
]
LOGIN_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
SESSION_COOKIE_AGE = 12 * 3600
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_USERNAME_FORM_FIELD = "username"
AXES_USERNAME_CALLABLE = "accounts.services.lockout.address_tried"
# By account alone, anyone who knows an address could keep its owner out.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_CLIENT_IP_CALLABLE = "rfexposure.web.rate_limit.client_address"
AXES_RESET_ON_SUCCESS = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_LOCKOUT_TEMPLATE = "accounts/locked_out.html"
# The audit trail records sign-ins.
AXES_DISABLE_ACCESS_LOG = True

PASSWORD_RESET_TIMEOUT = 3600
OTP_TOTP_ISSUER = "rfexposure"

# The API

API_REQUESTS_PER_MINUTE = environment.count("RFEXPOSURE_API_REQUESTS_PER_MINUTE", 600)

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": ["rfexposure.api.authentication.TokenAuthentication"],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["rfexposure.api.throttling.UserThrottle"],
    "DEFAULT_PARSER_CLASSES": ["rfexposure.api.media.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["rfexposure.api.media.JsonRenderer"],
    "DEFAULT_CONTENT_NEGOTIATION_CLASS": "rfexposure.api.media.OneRepresentation",
    "DEFAULT_METADATA_CLASS": None,
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "rfexposure.api.errors.error_response",
    "NON_FIELD_ERRORS_KEY": "",
    "URL_FORMAT_OVERRIDE": None,
}

SPECTACULAR_SETTINGS = {
    "TITLE": "rfexposure API",
    "VERSION": "1",
    "DESCRIPTION": (
        "Make a personal token on your account's API tokens page, and send it as `Authorization: Bearer TOKEN`. "
        "It can do what you can do in the browser."
    ),
    "OAS_VERSION": "3.1.0",
    "COMPONENT_SPLIT_REQUEST": True,
    "COMPONENT_SPLIT_PATCH": False,
    "ENUM_GENERATE_CHOICE_DESCRIPTION": False,
    "SORT_OPERATIONS": False,
    "POSTPROCESSING_HOOKS": [
        "drf_spectacular.hooks.postprocess_schema_enum_id_removal",
        "rfexposure.api.schema.add_engine_components",
    ],
}

# Logs

_log_level = environment.choice("RFEXPOSURE_LOG_LEVEL", ("debug", "info", "warning", "error"), "info").upper()
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"plain": {"()": "rfexposure.runtime.logs.PlainFormatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "plain"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"filters": [without_refusal_traceback]},
        "waitress.queue": {"level": "ERROR"},
        **{name: {"level": _log_level} for name in ("accounts", "reports", "rfexposure")},
    },
}
