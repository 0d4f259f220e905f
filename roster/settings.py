"""Settings. With an empty environment, everything lives in one folder: see docs/operating.md."""

from datetime import timedelta
from typing import Any

from roster.base import paths
from roster.base.disk import NO_ROOM, DiskFault
from roster.base.environment import Environment
from roster.base.logs import log_settings
from scheduler.words.languages import CATALOGUES, ENGLISH, languages_in, own_name

env = Environment()

HOME = paths.home()
try:
    if not env.is_production:
        HOME.mkdir(mode=0o700, parents=True, exist_ok=True)
    SECRET_KEY = env.secret_key or paths.kept_secret(HOME / "secret-key", 64)
except OSError as error:
    raise SystemExit(f"WARDROSTER_HOME: {DiskFault(error.errno in NO_ROOM, HOME, str(error.strerror))}") from None

DEBUG = env.debug
ALLOWED_HOSTS = env.hosts
GIVEN_URL = env.url
SITE_URL = env.url or "http://127.0.0.1:8000"  # for links that are made with no request at hand
CSRF_TRUSTED_ORIGINS = [env.url] if env.url else []
BIND = env.bind
PROXIES = env.proxies
SILENCE = timedelta(seconds=env.silence_seconds)  # with no heartbeat or no taker for this long, something was lost
if env.is_secure:
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_SSL_HOST = env.url.removeprefix("https://")
    SECURE_REDIRECT_EXEMPT = ["^healthz$"]
    SECURE_HSTS_SECONDS = 365 * 24 * 60 * 60
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "roster",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "axes",
    "bootstrap",
    "crispy_bootstrap5",
    "crispy_forms",
    "django_htmx",
]

MIDDLEWARE = [
    "roster.web.observing.Observe",
    "django.middleware.security.SecurityMiddleware",
    "csp.middleware.CSPMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "roster.api.serving.ServeApi",  # it has tokens in place of sessions, and needs nothing below
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "roster.web.sign_in.Authenticate",
    "roster.web.languages.SpeakHerLanguage",
    "roster.web.limits.EnforceLimits",  # before the check of the CSRF token reads the body
    "django.middleware.csrf.CsrfViewMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "roster.web.sign_in.SignInRequired",
    "django.contrib.messages.middleware.MessageMiddleware",
    "roster.web.refusals.ShowRefusals",
    "axes.middleware.AxesMiddleware",
    "roster.web.transactions.WrapInTransaction",
]

ROOT_URLCONF = "roster.urls"
WSGI_APPLICATION = "roster.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [paths.ASSETS / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "roster.web.context.unread_notices",
                "roster.web.context.ways_in",
            ],
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.l10n",
                "roster.web.templatetags.ward_words",
                "roster.web.templatetags.units",
                "roster.web.templatetags.grids",
                "roster.web.templatetags.floor",
                "roster.web.templatetags.tokens",
            ],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

STATIC_URL = "/static/"
STATICFILES_DIRS = [paths.ASSETS / "static"]
WHITENOISE_USE_FINDERS = True  # so that there is no step to collect them

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.database or {"ENGINE": "django.db.backends.sqlite3", "NAME": HOME / "wardroster.sqlite3"}
}
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
if "sqlite" in DATABASES["default"]["ENGINE"]:
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "timeout": 20,
        "transaction_mode": "IMMEDIATE",
    }
else:
    DATABASES["default"]["OPTIONS"] = {
        "application_name": "wardroster",
        "connect_timeout": 5,
        "tcp_user_timeout": 30_000,
        "server_side_binding": True,
        "prepare_threshold": 5,  # planning a small query costs more than running it
        **DATABASES["default"].get("OPTIONS", {}),
    }
    if env.is_pooled:  # each transaction may be on another of the server's connections
        DATABASES["default"]["OPTIONS"]["prepare_threshold"] = None
        DATABASES["default"]["DISABLE_SERVER_SIDE_CURSORS"] = True
IS_POOLED = env.is_pooled
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

REDIS_URL = env.redis_url
EMBEDDED_BROKER = HOME / "broker.sqlite3"
COUNTERS = REDIS_URL or str(HOME / "counters.sqlite3")
CELERY_BROKER_URL = REDIS_URL or f"sqla+sqlite:///{EMBEDDED_BROKER}"
CELERY_BROKER_TRANSPORT_OPTIONS: dict[str, Any] = (
    # With the prefix, two sites can share one Redis.
    {"socket_timeout": 2, "socket_connect_timeout": 2, "global_keyprefix": f"{DATABASES['default']['NAME']}:"}
    if REDIS_URL
    else {"connect_args": {"timeout": 2}}
)
CELERY_BROKER_CONNECTION_MAX_RETRIES = None
CELERY_BROKER_CONNECTION_RETRY_ON_STARTUP = True
CELERY_TASK_ACKS_LATE = True  # so that a busy worker holds back no message from an idle one
CELERY_TASK_IGNORE_RESULT = True
CELERY_WORKER_ENABLE_REMOTE_CONTROL = False
CELERY_WORKER_PREFETCH_MULTIPLIER = 1
SOLVER_MEMORY_MB = env.solver_memory_mb
SOLVER_CORES = env.solver_cores

MAIL_IS_SET_UP = bool(env.mail)
globals().update(env.mail)
EMAIL_TIMEOUT = 60  # to connect and sign in; the letter itself is given longer
DEFAULT_FROM_EMAIL = env.mail_from

TEXT_URL = env.text_url
# By channel, a pattern for the origins that push may go to. No variable adds to them.
PUSH_SERVICES = {
    "apple": r"https://[a-z0-9-]+\.push\.apple\.com(:443)?",
    "google": r"https://(fcm\.googleapis|jmt17\.google)\.com(:443)?",  # some builds of Chromium use the second
    "microsoft": r"https://[a-z0-9-]+\.notify\.windows\.com(:443)?",
    "mozilla": r"https://updates\.push\.services\.mozilla\.com(:443)?",
}

WEBHOOK_ORIGINS = env.webhook_origins
METRICS_TOKEN = env.metrics_token
BACKUP_FOLDER = env.backup_folder
BACKUPS_KEPT = env.backups_kept

DATA_UPLOAD_MAX_MEMORY_SIZE = 11 * 2**20  # pasted cells have the limit of a file
DATA_UPLOAD_MAX_NUMBER_FIELDS = 60_000  # a grid of a large ward
DATA_UPLOAD_MAX_NUMBER_FILES = 1

AUTH_USER_MODEL = "roster.User"
AUTH_PASSWORD_VALIDATORS = [
    {"NAME": f"django.contrib.auth.password_validation.{name}Validator"}
    for name in ("MinimumLength", "CommonPassword", "UserAttributeSimilarity")
]
AUTH_PASSWORD_VALIDATORS += [{"NAME": "roster.web.throttle.EndPause"}]
PASSWORD_RESET_TIMEOUT = 24 * 60 * 60
LOGIN_URL = LOGOUT_REDIRECT_URL = "sign-in"
LOGIN_REDIRECT_URL = "home"
SESSION_COOKIE_AGE = env.session_hours * 60 * 60
SESSION_ENGINE = "roster.store.sessions"
REMEMBER_DAYS = env.remember_days
PROVIDER = env.provider
HAS_PASSWORDS = env.has_passwords

# A hospital shares one address, so a pause is for one name at one address.
AUTHENTICATION_BACKENDS = ["roster.accounts.throttle.ThrottledBackend"]
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = False
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_USERNAME_CALLABLE = "roster.web.throttle.name_tried"
AXES_CLIENT_IP_CALLABLE = "roster.web.throttle.address_of"
AXES_LOCKOUT_CALLABLE = "roster.web.throttle.paused"

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'self'"],
        "img-src": ["'self'", "data:"],  # Bootstrap draws its ticks and arrows with these
        "base-uri": ["'none'"],
        "form-action": ["'self'"],
        "frame-ancestors": ["'none'"],
        "object-src": ["'none'"],
    }
}

LANGUAGE_CODE = ENGLISH
LOCALE_PATHS = [*env.catalogues, CATALOGUES]
FONT_FOLDERS = [*env.fonts, *paths.font_folders()]
LANGUAGES = [(tag, own_name(tag)) for tag in languages_in(LOCALE_PATHS)]
TIME_ZONE = "UTC"

LOGGING = log_settings(env.log_level, env.log_format, [SECRET_KEY, *env.passwords])
