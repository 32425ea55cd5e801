import os
from uuid import uuid4

import pytest
import redis

from tests.escrutinio.databases import copy_sqlite, new_database
from tests.escrutinio.processes import Site


def template_for(request):
    is_unmigrated = request.node.get_closest_marker("unmigrated")
    return None if is_unmigrated else request.getfixturevalue("migrated_site")


@pytest.fixture
def database_url(request):
    with new_database(like=template_for(request)) as url:
        yield url


@pytest.fixture
def site(request, tmp_path, database_url):
    """Its database is ready. For a test marked `unmigrated` it has no tables and no data folder."""
    site = Site(tmp_path, database_url)
    if template := template_for(request):
        copy_sqlite(template, site)
    yield site
    site.close()


@pytest.fixture
def site_with_redis(site):
    url = os.environ.get("ESCRUTINIO_TEST_REDIS_URL")
    if not url:
        pytest.skip("ESCRUTINIO_TEST_REDIS_URL is not set")
    prefix = f"escrutinio-test-{uuid4().hex}"
    site.env |= {"REDIS_URL": url, "ESCRUTINIO_REDIS_PREFIX": prefix}
    yield site
    site.close()
    with redis.Redis.from_url(url) as server:
        for key in server.scan_iter(f"{prefix}*"):
            server.delete(key)
