"""Likely same people, and likeness keys that find an article under a translated title."""

import django.db.models.deletion
from django.db import migrations, models
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

JOBS = {
    "bibliography.duplicates.tasks.remake_likeness_keys": "remake the likeness keys",
    "bibliography.likely_people.tasks.scan_for_likely_people": "scan for likely people",
}


def queue_jobs(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    if apps.get_model("bibliography", "Citation").objects.exists():
        for task, key in JOBS.items():
            apps.get_model("escrutinio", "Job").objects.create(task=task, key=key)


class Migration(migrations.Migration):
    dependencies = [
        ("bibliography", "0023_link_earlier_splits"),
    ]

    operations = [
        migrations.CreateModel(
            name="PersonPair",
            fields=[
                (
                    "id",
                    models.BigAutoField(
                        auto_created=True, primary_key=True, serialize=False, verbose_name="ID"
                    ),
                ),
                (
                    "likeness",
                    models.CharField(
                        choices=[
                            ("spacing", "The names differ only in spaces, hyphens or commas."),
                            ("fuller", "One name is a fuller form of the other."),
                            ("order", "The names have the same parts in another order."),
                            ("initials", "The initials fit."),
                            ("spelling", "The names differ by one letter."),
                            ("shortened", "One given name may be short for the other."),
                        ],
                        max_length=10,
                    ),
                ),
                ("rivals", models.PositiveIntegerField(default=0)),
                ("score", models.SmallIntegerField()),
                ("dismissed_at", models.DateTimeField(null=True)),
                (
                    "first",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="bibliography.person",
                    ),
                ),
                (
                    "second",
                    models.ForeignKey(
                        on_delete=django.db.models.deletion.CASCADE,
                        related_name="+",
                        to="bibliography.person",
                    ),
                ),
            ],
            options={
                "constraints": [
                    models.UniqueConstraint(
                        fields=("first", "second"), name="one_row_per_person_pair"
                    ),
                    models.CheckConstraint(
                        condition=models.Q(("first__lt", models.F("second"))),
                        name="person_pair_in_order",
                    ),
                ],
            },
        ),
        migrations.RunPython(queue_jobs, migrations.RunPython.noop),
    ]
