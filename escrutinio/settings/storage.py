"""The database, Redis and the cache."""

from typing import Any

from escrutinio.environment import read, redis_url, url_with_scheme, whole_number
from escrutinio.settings.base import DATA_DIR, env

_SQLITE_PRAGMAS = {
    "journal_mode": "WAL",
    # Some builds default to NORMAL, with which a power cut can undo an acknowledged commit.
    "synchronous": "FULL",
    # Reads then share the system's cache, with no call or copy for each page.
    "mmap_size": 2**30,
    # For writes. Negative means KiB.
    "cache_size": -16 * 1024,
    # Connections stay open, so nothing else would shrink the log after a large import.
    "journal_size_limit": 64 * 2**20,
}
_POSTGRESQL_OPTIONS = {
    "connect_timeout": 10,
    # A server that vanishes without a word is given up on in a minute, not in hours.
    "keepalives_idle": 30,
    "keepalives_interval": 10,
    "keepalives_count": 3,
    "tcp_user_timeout": 60_000,
}


def _database(url: str) -> dict[str, Any]:
    config: dict[str, Any] = env.db_url_config(url)
    if not config.get("ENGINE"):
        raise ValueError("expected a URL such as postgres://user:password@host/name")
    if not isinstance(config.get("CONN_MAX_AGE") or 0, int | float):
        raise ValueError("expected a number of seconds for conn_max_age")
    return config


DATABASES: dict[str, dict[str, Any]] = {
    "default": read(
        "DATABASE_URL",
        url_with_scheme(_database, "postgres", "postgresql", "sqlite"),
        {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "site.sqlite3"},
    )
}
if DATABASES["default"]["ENGINE"] == "django.db.backends.sqlite3":
    DATABASES["default"]["OPTIONS"] = {
        "init_command": ";".join(f"PRAGMA {k}={v}" for k, v in _SQLITE_PRAGMAS.items()),
        # A transaction that starts as a reader cannot wait for the write lock; it just fails.
        "transaction_mode": "IMMEDIATE",
        "timeout": 20,
    }
else:
    DATABASES["default"]["OPTIONS"] = _POSTGRESQL_OPTIONS | DATABASES["default"].get("OPTIONS", {})
# A thread keeps its connection, and tries it before each request. `serve` bounds the threads.
DATABASES["default"].setdefault("CONN_MAX_AGE", 600)
DATABASES["default"].setdefault("CONN_HEALTH_CHECKS", True)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"
# Room for a bibliography pasted into a form.
DATA_UPLOAD_MAX_MEMORY_SIZE = 10 * 1024 * 1024

REDIS_URL = read("REDIS_URL", url_with_scheme(redis_url, "redis", "rediss"), "")
REDIS_PREFIX = env.str("ESCRUTINIO_REDIS_PREFIX", "escrutinio")
# A request may be waiting.
REDIS_TIMEOUTS = {"socket_connect_timeout": 1, "socket_timeout": 1}
_table = {
    "BACKEND": "escrutinio.cache.TableCache",
    "LOCATION": "escrutinio_cache",
    # A full cache drops entries, and with them the counts that rate limits rest on.
    "OPTIONS": {"MAX_ENTRIES": 100_000},
}
_redis = {
    "BACKEND": "escrutinio.cache.FallbackCache",
    "LOCATION": REDIS_URL,
    "KEY_PREFIX": REDIS_PREFIX,
    "OPTIONS": REDIS_TIMEOUTS,
}
CACHES = {"default": _redis if REDIS_URL else _table, "database": _table}

# For each web process.
PAGE_CACHE_MEGABYTES = read("ESCRUTINIO_PAGE_CACHE_MB", whole_number(0, 100_000), 64)
# These change often and show nothing to a visitor, so writing to them leaves cached pages in place.
# A page that does use one is not cached.
PAGE_CACHE_IGNORED_TABLES = {
    "django_session",
    "escrutinio_backup",
    "escrutinio_cache",
    "escrutinio_checklistmark",
    "escrutinio_job",
    "escrutinio_outgoingmail",
    "moderation_allowance",
    "moderation_invitation",
    "moderation_notification",
    "moderation_storedanswer",
    "moderation_token",
    "reputation_rowmark",
}
