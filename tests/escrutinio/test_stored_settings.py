"""Stored settings, across real processes and without a database."""

import json
import subprocess
import sys

import pytest
from django.core.management import CommandError, call_command

from escrutinio.site_settings import site_settings
from tests.escrutinio.processes import PATIENCE_SECONDS, get

START = """
import django, time
django.setup()
from escrutinio.site_settings import site_settings
"""
WAIT_FOR_SPANISH = f"""{START}
print(site_settings.default_language, flush=True)
while site_settings.default_language == "en":
    time.sleep(0.05)
print(site_settings.default_language)
"""


@pytest.mark.once
def test_a_change_reaches_a_server_and_a_command_that_are_running(site):
    command = site.start(sys.executable, "-c", WAIT_FOR_SPANISH, stdout=subprocess.PIPE)
    _server, url, _log = site.serve()
    assert command.stdout.readline() == "en\n"
    with get(url) as page:
        assert page.headers["Content-Language"] == "en"

    result = site.run("site_settings", "--set", "default_language=es", "--json")
    found = json.loads(result.stdout)
    assert found["default_language"] == {"value": "es", "source": "site"}
    assert found["lookups"] == {"value": False, "source": "environment"}
    with get(url) as page:
        assert page.headers["Content-Language"] == "es"
    assert command.communicate(timeout=PATIENCE_SECONDS)[0] == "es\n"


@pytest.mark.once
@pytest.mark.unmigrated
def test_without_a_database_a_setting_has_its_default_and_none_is_made(site):
    code = f"{START}print(site_settings.max_quorum)"
    process = site.start(sys.executable, "-c", code, stdout=subprocess.PIPE)
    assert process.communicate(timeout=PATIENCE_SECONDS)[0] == "5\n"
    assert not (site.data_dir / "site.sqlite3").exists()


@pytest.mark.once
def test_a_backup_holds_the_settings_and_their_history(site):
    site.run("site_settings", "--set", "max_quorum=4")
    site.run("backup", "site.zip")
    elsewhere = {"ESCRUTINIO_DATA_DIR": str(site.folder / "other"), "DATABASE_URL": ""}
    assert site.run("restore", "site.zip", **elsewhere).returncode == 0
    # With the value missing, or its history, there would be nothing to revert.
    assert "max_quorum=5  (default)" in site.run("site_settings", "--revert", **elsewhere).stdout


def test_the_command_sets_unsets_and_reverts(db):
    call_command("site_settings", "--set", "max_quorum=3", "--set", 'limits={"user":{"report":1}}')
    assert site_settings.limits == {"user": {"report": 1}}
    assert "max_quorum=5  (default)" in call_command("site_settings", "--unset", "max_quorum")
    call_command("site_settings", "--revert")
    assert site_settings.max_quorum == 3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--set", "quality"], "NAME=VALUE"),
        (["--set", "secret_key=x"], "no setting"),
        (["--set", "lookups=true"], "ESCRUTINIO_LOOKUPS"),
        (["--unset", "max_quorum"], "twice"),
        (["--revert"], "cannot go with"),
    ],
)
def test_the_command_changes_all_or_nothing(db, arguments, cause):
    with pytest.raises(CommandError, match=cause):
        call_command("site_settings", "--set", "max_quorum=3", *arguments)
    assert site_settings.max_quorum == 5


@pytest.mark.parametrize("number", ["last", "7", "x", "9" * 30])
def test_the_command_reverts_no_change_that_was_not_made(db, number):
    with pytest.raises(CommandError, match="no such change"):
        call_command("site_settings", "--revert", number)
