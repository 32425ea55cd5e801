"""The real settings, on a throwaway data folder and with quick password hashing."""

import atexit
import gc
import os
import shutil
import tempfile

# By default, looking for garbage takes an eighth of the run.
gc.set_threshold(50_000)
# The workers fill the cores already, and idle BLAS threads spin.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

os.environ["ESCRUTINIO_DATA_DIR"] = tempfile.mkdtemp(prefix="escrutinio-tests-")
atexit.register(shutil.rmtree, os.environ["ESCRUTINIO_DATA_DIR"], ignore_errors=True)
# Tests must not touch the Redis of a real site, nor depend on its address.
for name in ("REDIS_URL", "ESCRUTINIO_SITE_URL", "ESCRUTINIO_STATIC_ROOT"):
    os.environ.pop(name, None)
# No test asks a real registry, nor does any process that a test starts.
os.environ["ESCRUTINIO_LOOKUPS"] = "false"

from escrutinio.settings import *  # noqa: E402, F403
from escrutinio.settings import DATA_DIR, DATABASES  # noqa: E402

PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]
# Otherwise every test client would begin by listing all the static files.
WHITENOISE_AUTOREFRESH = True
# Each call of a prepared query is built again and compared, so that nothing in it is frozen.
CHECK_PREPARED_QUERIES = True
# A cached answer has no `context` to look at. The sites that tests start do cache.
PAGE_CACHE_MEGABYTES = 0
# Otherwise the number of queries that a service makes would depend on the clock.
STORED_SETTINGS_SECONDS = float("inf")
# Tests fill the queue faster than any member could.
MODERATION_LIMITS = {"user": {"contribute": 10_000, "pending": 10_000}}
API_REQUESTS_A_MINUTE = {"anonymous": 10**6, "member": 10**6}
if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, as in production: threads and live servers need real locking.
    DATABASES["default"]["TEST"] = {"NAME": DATA_DIR / "test.sqlite3"}
    # Nothing here has to survive a power cut.
    DATABASES["default"]["OPTIONS"]["init_command"] += "; PRAGMA synchronous=OFF"
else:
    DATABASES["default"]["OPTIONS"]["options"] = "-c synchronous_commit=off"
