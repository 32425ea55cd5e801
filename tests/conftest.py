import os
from pathlib import Path

import pytest
from django.db import connection
from django.test import Client
from hypothesis.internal.conjecture import providers

from tests import factories
from tests.escrutinio.databases import new_database
from tests.escrutinio.processes import Site

# Hypothesis also draws on constants in whichever modules happen to be imported, so a seeded test
# would try other examples depending on which tests ran before it.
providers._get_local_constants = providers.Constants


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(items):
    """The longest tests go first, so that no worker is left to finish one alone."""
    items.sort(
        key=lambda item: not (item.get_closest_marker("slow") or "site" in item.fixturenames)
    )


@pytest.fixture(autouse=True)
def empty_search_index(request):
    """Django's flush after a test with real transactions misses this table, which is no model's."""
    if "_django_db_helper" in request.fixturenames or request.node.get_closest_marker("django_db"):
        request.getfixturevalue("_django_db_helper")
        with connection.cursor() as cursor:
            cursor.execute("DELETE FROM bibliography_fulltext")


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
    """Migrating takes seconds, so each test's site starts from a copy of this one's database."""
    with new_database() as url:
        site = Site(tmp_path_factory.mktemp("migrated"), url)
        result = site.run("migrate", "--skip-checks")
        assert result.returncode == 0, result.stderr
        yield site


@pytest.fixture(scope="session")
def conformance_data():
    folder = os.environ.get("ESCRUTINIO_CONFORMANCE_DATA")
    if not folder:
        pytest.skip("ESCRUTINIO_CONFORMANCE_DATA is not set")
    return Path(folder)
