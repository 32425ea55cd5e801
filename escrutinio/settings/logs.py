"""What is logged, and in which format."""

from escrutinio.environment import one_of, read

LOG_FORMAT = read("ESCRUTINIO_LOG_FORMAT", one_of("text", "json"), "text")
LOG_LEVEL = read(
    "ESCRUTINIO_LOG_LEVEL",
    one_of("info", "warning"),
    "info" if LOG_FORMAT == "json" else "warning",
)
# What follows one of these in an address lets its holder in, and is kept out of the logs.
SECRET_PATHS = [
    "/accounts/confirm-email/",
    "/accounts/demo/",
    "/accounts/first/",
    "/accounts/invitation/",
    "/accounts/password/reset/key/",
    "/accounts/recover/",
    "/notifications/unsubscribe/",
]

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"line": {"()": "escrutinio.logs.formatter"}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "line"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        # Django's own console handler is silent unless DEBUG is on.
        "django": {"handlers": [], "level": "WARNING"},
        "django.request": {"level": "ERROR"},
        "escrutinio": {"level": LOG_LEVEL.upper()},
    },
}
