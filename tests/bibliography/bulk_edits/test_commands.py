import json
import os
import signal
from io import StringIO

import pytest
from django.core.management import CommandError, call_command
from django.db import connection
from django.test.utils import CaptureQueriesContext

from bibliography import citations
from bibliography.bulk_edits import services
from bibliography.subjects import curation
from tests import factories
from tests.bibliography.subjects.trees import classified, subject
from tests.escrutinio.conftest import database_url, site  # noqa: F401

from .helpers import fresh, values

SET = ("--field", "publisher", "--set", "Cuesta")


def command(*arguments):
    output = StringIO()
    call_command(*map(str, arguments), json=True, stdout=output, stderr=StringIO())
    return json.loads(output.getvalue())


def matching(address):
    return services.works_matching(services.criteria_at(address))


@pytest.fixture
def works(db):
    return [
        factories.citation(title="Red windmills", publisher="Cuesta"),
        factories.citation(title="Red giants", type="thesis"),
        factories.citation(title="Sheep"),
    ]


def test_an_edit_and_its_undo_report_their_counts(works, moderator):
    made = command("edit_citations", "--where", "", *SET)
    assert [made[key] for key in ("matched", "changed", "skipped", "unchanged")] == [3, 2, 0, 1]
    work = fresh(works[2])
    citations.edit(moderator, work, work.record | {"volume": "2"}, version=2)
    key, reason = work.record["citation-key"], "It was edited in the meantime."
    assert command("undo_edit", made["edit"]) == {
        "restored": 1,
        "skipped": 1,
        "skipped_works": [{"id": work.pk, "key": key, "reason": reason}],
    }
    assert values("publisher", *works) == ["Cuesta", None, "Cuesta"]
    assert command("undo_edit", made["edit"])["restored"] == 0


def test_a_dry_run_writes_nothing(works):
    replace = ("--field", "title", "--pattern", "--ignore-case", "--replace", "^red |sheep", "")
    with CaptureQueriesContext(connection) as queries:
        made = command("edit_citations", "--where", "", *replace, "--dry-run")
    assert [made[key] for key in ("matched", "changed", "skipped", "edit")] == [3, 2, 1, None]
    assert {"INSERT", "UPDATE", "DELETE"}.isdisjoint(str(each["sql"])[:6] for each in queries)


def test_an_address_selects_what_the_search_finds(works):
    first, second, third = (work.pk for work in works)
    for address in (
        "type=thesis",
        "?q=&type=thesis&page=2",
        "https://a.example/search/?type=thesis",
    ):
        assert matching(address) == [second]
    assert matching("q=red+windmills") == [first]
    assert matching("q=red+windmills&match=best") == [first, second]
    assert matching(f"work={first}&work={third}") == [first, third]
    for nothing in ("q=zzz", "q=!!!", "q=the", "tag=9", "author=99", "subject=9", "type=novel"):
        assert matching(nothing) == [], nothing


def test_a_removed_subject_selects_nothing(works, moderator):
    classified("One", "Mon")
    mon = subject("Mon")
    curation.remove(moderator, mon)
    assert matching(f"subject={mon.pk}") == []


def test_a_selection_that_is_not_understood_is_refused(works):
    for where in (
        *("typ=book", "windmills", "type=", "year=199x", "year_from=soon", "author=Ruiz", "work=x"),
        *("added_from=2020-13-01", "match=any", "q=a&q=b", "q=red+year:soon", "language=?"),
        *("q=" + "red " * 2000, "https://a.example/subjects/3/", "http://[", "field_shelf=a"),
    ):
        with pytest.raises(CommandError):
            command("edit_citations", "--where", where, *SET)
    assert values("publisher", *works) == ["Cuesta", None, None]


def test_flags_that_do_not_go_together_are_refused(works, user):
    for arguments, message in (
        (("--set", "x"), "Name the field"),
        ((*SET, "--clear"), "not allowed with"),
        ((*SET, "--pattern"), "go with --replace"),
        (("--field", "title", "--add-tag", "x"), "no --field"),
        ((*SET, "--user", user.username), "Only moderators"),
    ):
        with pytest.raises(CommandError, match=message):
            command("edit_citations", "--where", "", *arguments)
    with pytest.raises(CommandError, match="no edit"):
        command("undo_edit", 10**30)


KILLED_MIDWAY = """
import os, signal
from django.db import connection
from bibliography.bulk_edits import running, services
from bibliography.models import Citation
from escrutinio import integrity
from escrutinio.jobs import run_due
from moderation.models import LogEntry
from moderation.signals import evidence_changed
from tests.bibliography.bulk_edits.test_commands import SET, command, factories
running.CHUNK, services.AT_ONCE = 2, 0
for _ in range(5):
    factories.citation()
def versions():
    print(*Citation.objects.order_by("pk").values_list("version", flat=True))
def killed(*arguments):
    chunks = []
    def die_in_the_second(**kwargs):
        if chunks:
            os.kill(os.getpid(), signal.SIGKILL)
        chunks.append(1)
    connection.close()
    if not os.fork():
        evidence_changed.connect(die_in_the_second)
        command(*arguments)
        os._exit(0)
    print(os.wait()[1])
    versions()
killed("edit_citations", "--where", "", "--field", "title", "--replace", "Work", "Work Work")
run_due()
versions()
killed("undo_edit", 1)
command("edit_citations", "--where", "q=zzz", *SET)
versions()
print(LogEntry.objects.exclude(action="published").count(), integrity.problems())
"""


@pytest.mark.skipif(os.name == "nt", reason="forks")
def test_a_killed_command_is_finished_once_by_a_job_or_by_the_next_command(site):  # noqa: F811
    killed = str(signal.SIGKILL.value)
    assert site.shell(KILLED_MIDWAY).splitlines() == [
        *(killed, "2 2 1 1 1", "2 2 2 2 2"),
        *(killed, "3 3 2 2 2", "3 3 3 3 3"),
        "2 []",
    ]
