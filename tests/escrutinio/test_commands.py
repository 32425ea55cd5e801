import json
import os
import socket
from subprocess import PIPE

import pytest

from tests.escrutinio.processes import MANAGE
from tests.escrutinio.sample_app.management.commands.sample import Command


def assert_one_clear_line(result, words):
    assert result.returncode != 0
    assert result.stdout == ""
    (line,) = result.stderr.splitlines()
    assert words in line


def run_here(*arguments):
    Command().run_from_argv(["escrutinio", "sample", *arguments])


@pytest.mark.django_db(transaction=True)
def test_people_get_words_and_scripts_get_one_document(capsys):
    run_here()
    assert capsys.readouterr() == ("working\n0 jobs.\n", "")
    run_here("--json")
    assert capsys.readouterr() == ('{"jobs": 0}\n', "working\n")


@pytest.mark.django_db(transaction=True)
@pytest.mark.parametrize(
    ("argument", "words"),
    [("--refuse=no\nsuch thing", "no such thing"), ("--read=absent.bib", "absent.bib: No such")],
)
def test_bad_input_gets_one_line(capsys, argument, words):
    with pytest.raises(SystemExit, match="1"):
        run_here("--lines=0", argument)
    (line,) = capsys.readouterr().err.splitlines()
    assert words in line


@pytest.mark.django_db(transaction=True)
def test_a_bug_keeps_its_traceback():
    with pytest.raises(RuntimeError):
        run_here("--crash")


def test_a_bad_argument_gets_one_line(site):
    assert_one_clear_line(site.run("sample", "--lines=many"), "invalid int value: 'many'")


def test_an_argument_in_another_encoding_gets_one_line(site, tmp_path):
    (file := tmp_path / "a.bib").write_text("@book{a, title = {Galatea}}")
    result = site.run("import_citations", file, "--user", os.fsdecode(b"caf\xe9"))
    assert_one_clear_line(result, "is not valid utf-8 text")


def test_an_export_to_a_folder_is_refused(site, tmp_path):
    result = site.run("export_citations", "--format=ris", f"--output={tmp_path}/new/")
    assert_one_clear_line(result, "names a folder")
    assert not (tmp_path / "new").exists()


@pytest.mark.unmigrated
def test_commands_starting_together_migrate_once(site):
    racers = [site.start(*MANAGE, "sample", "--json", stdout=PIPE, stderr=PIPE) for _ in range(3)]
    outputs, errors = zip(*(racer.communicate() for racer in racers), strict=True)
    assert "".join(errors).count("Preparing the database") == 1, errors
    assert [json.loads(output) for output in outputs] == [{"jobs": 0}] * 3


@pytest.mark.unmigrated
def test_djangos_own_commands_find_the_database_made(site):
    assert json.loads(site.run("dumpdata", "escrutinio.Job").stdout) == []


@pytest.mark.unmigrated
def test_every_backup_of_a_site_with_no_members_warns(site):
    assert "no members" in site.run("backup", "first.zip").stderr
    assert "no members" in site.run("backup", "second.zip").stderr
    site.shell("from tests import factories; factories.member()")
    assert site.run("backup", "third.zip").stderr == ""


def test_a_closed_pipe_gets_no_traceback(site):
    process = site.start(*MANAGE, "sample", "--lines=100000", stdout=PIPE, stderr=PIPE)
    process.stdout.readline()
    process.stdout.close()
    assert process.wait() == 1
    assert process.stderr.read().splitlines() == [
        "Standard output was closed before everything was written."
    ]


def test_an_export_into_a_closed_pipe_gets_no_traceback(site):
    books = (f"@book{{b{n}, title = {{Part {n}}}, note = {{{'x' * 9000}}}}}\n" for n in range(30))
    (site.folder / "books.bib").write_text("".join(books))
    assert site.run("import_citations", "books.bib").returncode == 0
    process = site.start(*MANAGE, "export_citations", "--format=ris", stdout=PIPE, stderr=PIPE)
    process.stdout.close()
    assert process.stderr.read().splitlines() == [
        "Standard output was closed before everything was written."
    ]


def test_an_unreachable_database_gets_one_line(site):
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        url = f"postgres://127.0.0.1:{deaf.getsockname()[1]}/site"
        assert_one_clear_line(site.run("sample", DATABASE_URL=url), "database cannot be used")


@pytest.mark.unmigrated
def test_an_impossible_data_folder_gets_one_line(site):
    site.data_dir.write_text("a file is in the way")
    assert_one_clear_line(site.run("sample"), "ESCRUTINIO_DATA_DIR")


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "oracle://db"),
        ("ESCRUTINIO_FROM_EMAIL", "Editors, Cervantes <a@example.org>"),
        ("ESCRUTINIO_ROLE_POLICY", "[1]"),
        ("ESCRUTINIO_SITE_URL", "example.org"),
        ("ESCRUTINIO_TIME_ZONE", "La/Mancha"),
        ("REDIS_URL", "redis://127.0.0.1:port/0"),
    ],
)
def test_a_bad_setting_is_named(site, name, value):
    assert_one_clear_line(site.run("sample", **{name: value}), name)


def test_an_https_address_brings_secure_settings(site):
    result = site.run(
        "diffsettings", ESCRUTINIO_SITE_URL="https://bib.example/", ESCRUTINIO_PROXY_COUNT="1"
    )
    for setting in ("SESSION_COOKIE_SECURE", "CSRF_COOKIE_SECURE", "SECURE_SSL_REDIRECT"):
        assert f"{setting} = True" in result.stdout
    assert "ALLOWED_HOSTS = ['bib.example', " in result.stdout
