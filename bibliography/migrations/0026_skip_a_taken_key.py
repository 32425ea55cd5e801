"""Add a cause for which a bulk edit skips a work: its new citation key is taken."""

from django.db import migrations, models


class Migration(migrations.Migration):
    dependencies = [
        ("bibliography", "0025_faults_and_detected_languages"),
    ]

    operations = [
        migrations.AlterField(
            model_name="bulkedititem",
            name="skip_cause",
            field=models.CharField(
                blank=True,
                choices=[
                    ("edited", "It was edited in the meantime."),
                    ("merged", "It was merged into another record."),
                    ("not_public", "It is no longer public."),
                    ("invalid", "The result would not be a valid record."),
                    ("no_title", "It would be left without a title."),
                    ("key_taken", "Another work has that citation key, or would get it."),
                    ("too_long", "The result would be too long."),
                    ("too_slow", "The pattern takes too long on its text."),
                    (
                        "proposed",
                        "The subject comes from an approved proposal. Undo that approval.",
                    ),
                    ("subject_gone", "The subject has been removed meanwhile."),
                    ("namesake", "Someone else has that very name in this work."),
                    ("tagger_banned", "The member who gave the tag is banned."),
                ],
                max_length=16,
            ),
        ),
    ]
