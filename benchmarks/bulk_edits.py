"""Editing a whole bibliography against importing it, and how long another writer waits."""

import argparse
import json
import sys
import tempfile
from io import StringIO
from pathlib import Path
from typing import Any

from django.core.management import call_command
from django.db import connection

from benchmarks.bulk_work import HEADINGS, RECORDS, Cost, another_writer, cost_of, sample_record
from benchmarks.importing import set_up_site


def _command(name: str, *arguments: object) -> dict[str, Any]:
    output = StringIO()
    call_command(name, *map(str, arguments), json=True, stdout=output, stderr=StringIO())
    result: dict[str, Any] = json.loads(output.getvalue())
    return result


def _settle() -> None:
    """Do between steps, and untimed, what PostgreSQL's autovacuum would do in its own time."""
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("VACUUM ANALYZE")


def measure(folder: str, records: int, database_url: str) -> None:
    set_up_site(folder, database_url)
    from bibliography.models import BulkEdit, Citation
    from bibliography.subjects import curation
    from bibliography.subjects.wording import Wording
    from escrutinio import integrity
    from moderation.models import Member, Role

    if Member.objects.exists() or Citation.objects.exists():
        sys.exit("The database must be empty.")
    Member.objects.create_user("bystander")
    moderator = Member.objects.create_user("moderator", role=Role.MODERATOR, is_appointed=True)
    subject = curation.add(moderator, Wording(name="Windmills")).pk
    # CSL-JSON is the format that is quickest to import.
    file = Path(folder, "library.json")
    file.write_text(json.dumps([sample_record(number) for number in range(records)]))
    edits = {
        "Set a field": ("--field", "publisher", "--set", "Cuesta"),
        "Replace a pattern": ("--field", "title", "--pattern", "--replace", r"^(\w+)", r"Old \1"),
        "Set the editor": ("--field", "editor", "--set", "Benengeli, Cide Hamete"),
        "Add an accent to every author": ("--field", "author", "--replace", "Alonso", "Alónso"),
        "Add a subject": ("--add-subject", subject),
        "Add a tag": ("--add-tag", "giants"),
    }
    costs: dict[str, Cost] = {}
    print(HEADINGS)
    with another_writer(folder, database_url) as waited:

        def step(name: str, counted: str, *command: object) -> None:
            def work() -> None:
                assert _command(*command)[counted] == records  # type: ignore[arg-type]

            costs[name] = cost_of(name, work, waited)
            _settle()

        step("Import", "imported", "import_citations", file)
        for name, arguments in edits.items():
            step(name, "changed", "edit_citations", "--where", "", *arguments)
            step(f"{name}, undone", "restored", "undo_edit", BulkEdit.objects.latest("pk").pk)
    importing = costs.pop("Import")
    for name, cost in costs.items():
        print(f"{name}: {cost.wall / importing.wall:.2f}× the import's time on the clock.")
    for problem in integrity.problems():
        print(problem)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--records", type=int, default=RECORDS)
    parser.add_argument("--database-url", default="", help="An empty database, in place of SQLite.")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        measure(folder, arguments.records, arguments.database_url)


if __name__ == "__main__":
    main()
