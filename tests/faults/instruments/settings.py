"""The real settings plus the instruments, for the processes that these tests start."""

from tests.escrutinio.sample_app.settings import *  # noqa: F403
from tests.escrutinio.sample_app.settings import CELERY_BEAT_SCHEDULE, INSTALLED_APPS

INSTALLED_APPS = [*INSTALLED_APPS, "tests.faults.instruments"]
ROOT_URLCONF = "tests.faults.instruments.urls"
# Or the hour at which the tests run would matter.
CELERY_BEAT_SCHEDULE = {"recompute": CELERY_BEAT_SCHEDULE["recompute"]}
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
MODERATION_LIMITS = {"user": {"contribute": 1000, "pending": 1000}}
API_REQUESTS_A_MINUTE = {"anonymous": 3, "member": 10**6}
# Every test comes from one address, so only the limit for each account is kept.
ACCOUNT_RATE_LIMITS = {"login": None, "login_failed": "5/5m/key"}
