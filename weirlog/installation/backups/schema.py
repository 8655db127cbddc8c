"""A database's tables as its own migrations left them, which may be older than the code's."""

import contextlib
from collections.abc import Collection, Iterator
from typing import Any

from django.db import connection, transaction
from django.db.migrations import RunSQL
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from weirlog.errors import CommandError

Migration = tuple[str, str]

# Sign-ins, lockouts and signs of life belong to the running server. A session's key is as good as a password.
_APPS_LEFT_OUT = ("sessions", "axes")
# The code in their migrations only mends rows, and an empty database has none.
_APPS_OF_OTHERS = ("auth", "contenttypes", *_APPS_LEFT_OUT)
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
    whole = {squash for squash, each in loader.replacements.items() if set(each.replaces) <= set(applied)}
    targets = whole | {key for key in applied if replaced.get(key) not in whole}
    if not targets <= loader.graph.nodes.keys():
        # It stopped among migrations that have since been squashed, so it needs them one by one.
        loader.replace_migrations = False  # type: ignore[attr-defined]
        loader.build_graph()
        targets = set(applied) - loader.replacements.keys()
    return sorted(targets)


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


def build_schema(migrations: Collection[Migration]) -> None:
    """In an empty database, make the tables as these migrations leave them."""
    executor = MigrationExecutor(connection)
    targets = targets_among(executor.loader, migrations, "The backup")
    graph = executor.loader.graph
    steps = [
        graph.nodes[key]
        for key in dict.fromkeys(key for each in targets for key in graph.forwards_plan(each))
    ]
    operations = (
        operation for step in steps if step.app_label not in _APPS_OF_OTHERS for operation in step.operations
    )
    # An elidable operation only mends rows, too.
    needed = (operation for operation in operations if not operation.elidable)
    if any(isinstance(operation, RunSQL) or not operation.reduces_to_sql for operation in needed):
        executor.migrate(targets, plan=[(step, False) for step in steps])
        return
    # Migrations that only describe models can be skipped to their end, which takes a tenth of the time.
    with connection.schema_editor() as editor:
        for model in executor.loader.project_state(targets).apps.get_models():
            if model._meta.can_migrate(connection):
                editor.create_model(model)
    for step in steps:
        for key in dict.fromkeys([*step.replaces, (step.app_label, step.name)]):
            executor.recorder.record_applied(*key)


@contextlib.contextmanager
def one_transaction() -> Iterator[None]:
    # SQLite changes a schema inside a transaction only if its foreign keys were switched off beforehand.
    with connection.constraint_checks_disabled(), transaction.atomic():
        yield


def holds_data() -> bool:
    """Everything else belongs to an account or to a project."""
    tables = {"accounts_user", "projects_project"} & set(connection.introspection.table_names())
    with connection.cursor() as cursor:
        return any(cursor.execute(f"SELECT 1 FROM {table} LIMIT 1").fetchone() for table in tables)
