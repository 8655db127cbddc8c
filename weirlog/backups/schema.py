"""A database's tables as its own migrations left them, which may be older than the code's."""

from collections.abc import Collection
from typing import Any

from django.db import connection
from django.db.migrations.loader import MigrationLoader

from weirlog.commands import CommandError

Migration = tuple[str, str]

# Sign-ins, lockouts and signs of life belong to the running server. A session's key is as good as a password.
_APPS_LEFT_OUT = ("sessions", "axes")
_MODELS_LEFT_OUT = ("jobs.worker",)


def applied_migrations() -> list[Migration]:
    applied = MigrationLoader(connection).applied_migrations
    return sorted(key for key in applied if key[0] not in _APPS_LEFT_OUT)


def targets_among(loader: MigrationLoader, applied: Collection[Migration], holder: str) -> list[Migration]:
    """The nodes of the loader's graph that give the schema of `applied`. It may change the graph."""
    replaced = {key: squash for squash, each in loader.replacements.items() for key in each.replaces}
    for key in applied:
        if key not in loader.disk_migrations and key not in replaced:
            raise CommandError(
                f"{holder} comes from a newer Weirlog: this one lacks the migration {'.'.join(key)}. "
                "Upgrade Weirlog, and try again."
            )
    if any(key in loader.disk_migrations and key not in loader.graph.nodes for key in applied):
        # It stopped somewhere among migrations that have since been squashed, so it needs them one by one.
        loader.replace_migrations = False
        loader.build_graph()
        return [key for key in applied if key in loader.graph.nodes and key not in replaced.values()]
    return [key for key in applied if key in loader.graph.nodes]


def kept_models(applied: Collection[Migration]) -> dict[str, Any]:
    """The models that a backup holds, by table."""
    loader = MigrationLoader(None)
    targets = targets_among(loader, applied, "The database")
    models = loader.project_state(targets).apps.get_models(include_auto_created=True)
    return {
        model._meta.db_table: model
        for model in sorted(models, key=lambda each: each._meta.db_table)
        if model._meta.managed and not model._meta.proxy and model._meta.label_lower not in _MODELS_LEFT_OUT
    }


def holds_data() -> bool:
    """Everything else belongs to an account or to a project."""
    tables = {"accounts_user", "projects_project"} & set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        return any(cursor.execute(f"SELECT 1 FROM {table} LIMIT 1").fetchone() for table in tables)
