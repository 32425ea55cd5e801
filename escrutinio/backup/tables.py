"""Which tables are the site's, and whether anyone has put anything in them."""

from django.apps import apps as installed
from django.apps.registry import Apps
from django.db import connection
from django.db.migrations.loader import MigrationLoader
from django.db.migrations.recorder import MigrationRecorder
from django.db.models import Model

CACHE = "escrutinio_cache"
# A backup holds none of their rows.
TRANSIENT = {CACHE, "escrutinio_backup", "escrutinio_changemark", "reputation_rowmark"}
LIBRARIES = ("django.contrib.", "allauth")
# A site fills these by itself, merely by being started.
HOUSEKEEPING = {
    *TRANSIENT,
    "auth_permission",
    "django_content_type",
    "django_session",
    "escrutinio_job",
}


def models_by_table(apps: Apps) -> dict[str, type[Model]]:
    return {
        model._meta.db_table: model
        for model in apps.get_models(include_auto_created=True)
        if model._meta.managed and not model._meta.proxy
    }


def existing() -> list[str]:
    """List the database's tables that belong to any release of the site, sorted.

    A table that bears no app's name is someone else's. So is one that merely begins like a
    library's, such as `account_invoices`, unless a later release of that library has been at work
    here.
    """
    loader = MigrationLoader(connection)
    later = {app for app, _name in loader.applied_migrations.keys() - loader.graph.nodes.keys()}
    prefixes = tuple(
        f"{app.label}_"
        for app in installed.get_app_configs()
        if app.label in later or not app.name.startswith(LIBRARIES)
    )
    known = {*models_by_table(installed), MigrationRecorder.Migration._meta.db_table}
    names = connection.introspection.table_names()
    return [name for name in names if name in known or name.startswith(prefixes)]


def hold_data() -> bool:
    models = models_by_table(installed)
    return any(
        models[name]._base_manager.exists()
        for name in existing()
        if name in models and name not in HOUSEKEEPING
    )
