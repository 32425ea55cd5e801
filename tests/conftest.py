import gc
import os
import shutil
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from django.utils import translation
from hypothesis.internal.conjecture import providers

from escrutinio import stored_settings
from tests import factories
from tests.escrutinio.databases import database_name, new_database
from tests.escrutinio.processes import MANAGE, Site

# Hypothesis also draws on constants in whichever modules happen to be imported, so a seeded test
# would try other examples depending on which tests ran before it.
providers._get_local_constants = providers.Constants


# Hypothesis marks its own tests.
NOT_QUICK = ("browser", "conformance", "hypothesis", "service", "slow", "thorough")


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the tests that take long")


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    """The longest tests go first, so that no worker is left to finish one alone."""
    if config.getoption("quick"):
        config.hook.pytest_deselected(items=[item for item in items if not is_quick(item)])
        items[:] = filter(is_quick, items)
    items.sort(key=lambda item: not is_long(item))


def is_quick(item):
    starts_a_site = {"site", "shared_site", "live_server"} & {*item.fixturenames}
    return not starts_a_site and not any(map(item.get_closest_marker, NOT_QUICK))


def is_long(item):
    return item.get_closest_marker("slow") or {"site", "shared_site"} & {*item.fixturenames}


def pytest_collection_finish():
    """What is loaded by now stays to the end, so the garbage collector need not look at it."""
    gc.freeze()


def pytest_sessionstart():
    stored_settings.remember({})


@pytest.fixture(autouse=True)
def empty_search_index(request):
    """Django's flush after a test with real transactions misses this table, which is no model's."""
    commits = False
    if "_django_db_helper" in request.fixturenames or request.node.get_closest_marker("django_db"):
        request.getfixturevalue("_django_db_helper")
        commits = not connection.in_atomic_block
    yield
    if commits:
        with connection.cursor() as cursor:
            cursor.execute("DELETE FROM bibliography_fulltext")


@pytest.fixture(autouse=True)
def default_language():
    """A request leaves its language active in this thread."""
    yield
    translation.deactivate()


@pytest.fixture(autouse=True)
def no_stored_settings():
    """A test starts with none, and need not ask the database, which it may not have."""
    yield
    stored_settings.remember({})


@pytest.fixture
def owner(db):
    return factories.owner("quijano")


@pytest.fixture
def user(db):
    return factories.member("sancho")


@pytest.fixture
def collaborator(db):
    return factories.member("barbero", "collaborator")


@pytest.fixture
def moderator(db):
    return factories.member("cura", "moderator")


@pytest.fixture
def client_for(db):
    """Make a client signed in as the member, or an anonymous one for None."""

    def make(member):
        client = Client()
        if member is not None:
            client.force_login(member)
        return client

    return make


@pytest.fixture(scope="session")
def migrated_site(tmp_path_factory):
    """Migrating takes seconds, so every database that tests use is a copy of this site's."""
    with new_database() as url:
        site = Site(tmp_path_factory.mktemp("migrated"), url)
        # With no time limit, which a busy machine would make every test fail on.
        assert site.start(*MANAGE, "migrate", "--skip-checks", "--verbosity=0").wait() == 0
        yield site


@pytest.fixture(scope="session")
def django_db_modify_db_settings(request, django_db_modify_db_settings):
    if request.config.getoption("reuse_db"):
        return
    migrated_site = request.getfixturevalue("migrated_site")
    test_settings = connection.settings_dict["TEST"]
    if connection.vendor == "sqlite":
        shutil.copy(migrated_site.data_dir / "site.sqlite3", test_settings["NAME"])
    else:
        test_settings["TEMPLATE"] = database_name(migrated_site)


@pytest.fixture(scope="session")
def django_db_keepdb(django_db_keepdb):
    """Or Django would delete the file just copied. It goes with the throwaway data folder."""
    return django_db_keepdb or connection.vendor == "sqlite"


@pytest.fixture(scope="session")
def conformance_data():
    folder = os.environ.get("ESCRUTINIO_CONFORMANCE_DATA")
    if not folder:
        pytest.skip("ESCRUTINIO_CONFORMANCE_DATA is not set")
    return Path(folder)
