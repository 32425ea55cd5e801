"""Apps, middleware, templates and static files."""

from escrutinio.environment import folder, read
from escrutinio.settings.base import TEMPLATE_DIR

INSTALLED_APPS = [
    "reputation",
    "bibliography",
    "moderation",
    "escrutinio",
    "allauth",
    "allauth.account",
    "allauth.mfa",
    "allauth.socialaccount",
    "allauth.socialaccount.providers.orcid",
    "django_htmx",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
    "django.contrib.admin",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.humanize",
    "django.contrib.messages",
    "django.contrib.sessions",
    "django.contrib.staticfiles",
    "django.forms",
]

MIDDLEWARE = [
    "escrutinio.logs.RequestLogMiddleware",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "escrutinio.middleware.SettingsSnapshotMiddleware",
    "escrutinio.page_cache.middleware.PageCacheMiddleware",
    "csp.middleware.CSPMiddleware",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "escrutinio.middleware.LanguageMiddleware",
    "escrutinio.middleware.SlashMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "allauth.account.middleware.AccountMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "moderation.accounts.middleware.MemberLanguageMiddleware",
    "moderation.unsent.middleware.UnsentFormMiddleware",
    "moderation.unsent.middleware.AskFirstMiddleware",
    "moderation.spam.middleware.RateLimitMiddleware",
    "escrutinio.costly.middleware.BusyPageMiddleware",
    "escrutinio.middleware.NotAllowedPageMiddleware",
    "bibliography.merging.middleware.MergedAddressMiddleware",
]

ROOT_URLCONF = "escrutinio.urls"
WSGI_APPLICATION = "escrutinio.wsgi.application"

_TEMPLATE_SOURCES = [
    "django.template.loaders.filesystem.Loader",
    "django.template.loaders.app_directories.Loader",
]
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [TEMPLATE_DIR],
        "OPTIONS": {
            "loaders": [("django.template.loaders.cached.Loader", _TEMPLATE_SOURCES)],
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "escrutinio.context_processors.site",
                "moderation.context_processors.queue",
                "moderation.context_processors.own_account",
                "moderation.context_processors.posted_form",
                "bibliography.context_processors.site_texts",
                "bibliography.context_processors.identity",
                "reputation.context_processors.nominees",
            ],
        },
    }
]
FORM_RENDERER = "escrutinio.forms.FormRenderer"

STATIC_URL = "static/"
STATICFILES_FINDERS = ["escrutinio.staticfiles.AppDirectoriesFinder"]
# `serve` collects the files, compressed and named by their content. Otherwise they are served
# from where they lie.
STATIC_ROOT = read("ESCRUTINIO_STATIC_ROOT", folder, None)
WHITENOISE_USE_FINDERS = not STATIC_ROOT
if STATIC_ROOT:
    STORAGES = {
        "default": {"BACKEND": "django.core.files.storage.FileSystemStorage"},
        "staticfiles": {"BACKEND": "escrutinio.staticfiles.Storage"},
    }
