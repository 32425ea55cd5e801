import sys

import pytest

from tests.escrutinio.databases import copy_sqlite, new_database
from tests.escrutinio.processes import Site

pytest.register_assert_rewrite("tests.faults.rig", "tests.faults.work")


@pytest.fixture(scope="module")
def shared_site(tmp_path_factory, migrated_site):
    """Processes are slow to start, so a module's tests share a site, and each leaves it working."""
    if sys.platform != "linux":
        pytest.skip("needs Linux, to find and limit other processes")
    with new_database(like=migrated_site) as url:
        site = Site(tmp_path_factory.mktemp("faults"), url)
        copy_sqlite(migrated_site, site)
        yield site
        site.close()
