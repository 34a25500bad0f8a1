"""The site's settings, all from the environment. docs/deploy.md describes each variable."""

import sys

from comparison.library import data_folder
from motifweb.server.configuration import variables as env
from motifweb.server.configuration.data_folder import place_caches, secret_key
from motifweb.server.configuration.database import configured_database
from motifweb.server.environment import asset_folder, cores

place_caches()

# Limits on one request.
MAX_INPUT_BYTES = env.integer("MAX_INPUT_BYTES", 20_000_000)
MAX_QUERIES = env.integer("MAX_QUERIES", 1000)
MAX_QUERY_WIDTH = env.integer("MAX_QUERY_WIDTH", 100, most=100)
MAX_TARGETS = env.integer("MAX_TARGETS", 20_000)
MAX_MATCHES = env.integer("MAX_MATCHES", 200_000)
MAX_CLUSTER_MOTIFS = env.integer("MAX_CLUSTER_MOTIFS", 500, least=2)
MAX_WORK_SECONDS = env.seconds("MAX_WORK_SECONDS", 30)

# Each process takes memory, so beyond eight the choice is the operator's. Windows cannot share a port well.
_CORES = min(cores(), 8)
PROCESSES = 1 if sys.platform == "win32" else env.integer("PROCESSES", _CORES, most=256)

# Throttling, over all of one server's processes: see throttling.py.
RATE_LIMIT = env.integer("RATE_LIMIT", 300, least=0)
WORK_SLOTS = env.integer("WORK_SLOTS", max(2, _CORES, PROCESSES), most=256)
WORK_QUEUE = env.integer("WORK_QUEUE", 48, least=0, most=512)
WORK_WAIT_SECONDS = env.seconds("WORK_WAIT_SECONDS", 5)
SEARCH_THREADS = env.integer("SEARCH_THREADS", min(cores(), 2), most=256)

# Well above MAX_INPUT_BYTES: encoding can triple a paste, and only a request that was read
# can be refused by the form itself, with the user's text kept.
MAX_REQUEST_BYTES = max(4 * MAX_INPUT_BYTES, 1_000_000)
DATA_UPLOAD_MAX_MEMORY_SIZE = MAX_REQUEST_BYTES
FILE_UPLOAD_MAX_MEMORY_SIZE = MAX_REQUEST_BYTES  # On disk, each of many files would hold a descriptor.
DATA_UPLOAD_MAX_NUMBER_FILES = 2000

DEBUG = False
DATA_DIR = data_folder()
SECRET_KEY = secret_key()
DATABASES = {"default": configured_database()}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

# How the site is reached.
ALLOWED_HOSTS = [*env.host_names("ALLOWED_HOSTS"), "localhost", "127.0.0.1", "[::1]"]
URL_PREFIX = env.url_prefix("URL_PREFIX")
HTTPS = env.flag("HTTPS")
TRUSTED_PROXIES = env.networks("TRUSTED_PROXIES", "127.0.0.1,::1" if HTTPS else "")

FORCE_SCRIPT_NAME = URL_PREFIX or None
CSRF_COOKIE_PATH = f"{URL_PREFIX}/"
CSRF_COOKIE_SECURE = HTTPS
CSRF_FAILURE_VIEW = "motifweb.web.views.errors.csrf_failure"
SECURE_SSL_REDIRECT = HTTPS
SECURE_REDIRECT_EXEMPT = [r"(^|/)healthz$"]
SECURE_HSTS_SECONDS = 365 * 86_400 if HTTPS else 0
SECURE_REFERRER_POLICY = "same-origin"  # A result's URL is its only key, so other sites must not see it.
# HSTS for subdomains, and preloading, bind other sites of the domain. Those are for its owner to choose.
SILENCED_SYSTEM_CHECKS = ["security.W005", "security.W021"]

INSTALLED_APPS = [
    "motifweb",
    "django.contrib.staticfiles",
    "django.contrib.humanize",
    "django_htmx",
]
MIDDLEWARE = [
    "motifweb.server.middleware.trust_proxy",
    "motifweb.server.middleware.content_policy",
    "django.middleware.security.SecurityMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "motifweb.server.middleware.CompressText",
    "motifweb.server.static_files.ServeStatic",
    "django.middleware.common.CommonMiddleware",
    "motifweb.web.limits.Throttle",
    "django.middleware.csrf.CsrfViewMiddleware",
    "motifweb.site_databases.use_site_connection",
    "motifweb.web.views.errors.ShowRejections",
]
ROOT_URLCONF = "motifweb.urls"
WSGI_APPLICATION = "motifweb.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [asset_folder("templates")],
        "APP_DIRS": True,  # With no loaders named, Django caches every template.
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "motifweb.web.context_processors.site",
            ],
        },
    }
]

STATIC_URL = f"{URL_PREFIX}/static/"
STATICFILES_DIRS = [asset_folder("static")]
STORAGES = {"staticfiles": {"BACKEND": "motifweb.server.static_files.VersionedStorage"}}
WHITENOISE_USE_FINDERS = True
WHITENOISE_MAX_AGE = 0

USE_I18N = False
TIME_ZONE = "UTC"

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"private": {"()": "motifweb.server.logs.PrivateFormatter"}},
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": "private"}},
    "root": {"handlers": ["stderr"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "matplotlib": {"level": "ERROR"},
        "motifweb": {"level": "INFO"},
    },
}
