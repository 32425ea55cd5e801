"""Add the columns behind the worklists, and find the faults of the works that are there.

That goes by today's rules, as an edit would. A large site is left to a job.
"""

from collections import defaultdict

from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

from bibliography import faults

MAX_DONE_HERE = 2000


def find_faults(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    Citation = apps.get_model("bibliography", "Citation")
    if Citation.objects.order_by("pk")[MAX_DONE_HERE:].exists():
        apps.get_model("escrutinio", "Job").objects.create(
            task="bibliography.worklists.tasks.find_faults", key="find faults"
        )
        return
    alike = defaultdict(list)
    for pk, record in Citation.objects.values_list("pk", "record"):
        alike[faults.bits_of(record)].append(pk)
    for bits, ids in alike.items():
        Citation.objects.filter(pk__in=ids).update(faults=bits)


class Migration(migrations.Migration):
    dependencies = [
        ("bibliography", "0024_likely_people"),
    ]

    operations = [
        migrations.AddField(
            model_name="citation",
            name="declined_language",
            field=models.CharField(max_length=8, null=True),
        ),
        migrations.AddField(
            model_name="citation",
            name="detected_language",
            field=models.CharField(max_length=8, null=True),
        ),
        migrations.AddField(
            model_name="citation",
            name="faults",
            field=models.SmallIntegerField(null=True),
        ),
        migrations.AddIndex(
            model_name="citation",
            index=models.Index(
                condition=models.Q(("is_public", True), ("language", "")),
                fields=["detected_language", "declined_language"],
                name="citation_detected_language",
            ),
        ),
        migrations.RunPython(find_faults, migrations.RunPython.noop),
    ]
