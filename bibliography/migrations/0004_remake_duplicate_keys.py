"""Fingerprints that tell volumes and editions apart, and an author's key for short titles."""

from django.db import migrations
from django.db.backends.base.schema import BaseDatabaseSchemaEditor
from django.db.migrations.state import StateApps

from bibliography.duplicates.certain import fingerprint
from bibliography.duplicates.likely import hashed_keys

AT_ONCE = 1000


def remake(apps: StateApps, schema_editor: BaseDatabaseSchemaEditor) -> None:
    """By today's rules rather than a copy of them, since lookups are made by today's."""
    Citation = apps.get_model("bibliography", "Citation")
    LikenessKey = apps.get_model("bibliography", "LikenessKey")
    rows, last = Citation.objects.only("record", "is_public", "fingerprint").order_by("pk"), 0
    while some := list(rows.filter(pk__gt=last)[:AT_ONCE]):
        last = some[-1].pk
        for each in some:
            if (remade := fingerprint(each.record)) != each.fingerprint:
                Citation.objects.filter(pk=each.pk).update(fingerprint=remade)
        held = set(LikenessKey.objects.filter(citation__in=some).values_list("citation", "key"))
        wanted = {(c.pk, key) for c in some if c.is_public for key in hashed_keys(c.record)}
        LikenessKey.objects.bulk_create(
            LikenessKey(citation_id=pk, key=key) for pk, key in sorted(wanted - held)
        )


class Migration(migrations.Migration):
    dependencies = [("bibliography", "0003_list_indexes")]

    operations = [migrations.RunPython(remake, migrations.RunPython.noop)]
