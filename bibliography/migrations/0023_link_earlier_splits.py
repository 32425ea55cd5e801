from typing import Any

from django.db import migrations


def link_earlier_splits(apps: Any, schema_editor: Any) -> None:
    """Until now, only the log said whom a namesake was split from."""
    people = apps.get_model("bibliography", "Person").objects
    splits = apps.get_model("moderation", "LogEntry").objects.filter(action="split")
    for details in splits.values_list("details", flat=True):
        people.filter(pk=details["other"]).update(split_from=details["person"])


class Migration(migrations.Migration):
    dependencies = [
        ("bibliography", "0022_person_profiles"),
        ("moderation", "0001_initial"),
    ]

    operations = [migrations.RunPython(link_earlier_splits, migrations.RunPython.noop)]
