"""A backup's migrations, as a release that has squashed them will meet them."""

import sys

import pytest
from django.db.migrations.loader import MigrationLoader

from weirlog.installation.backups.schema import targets_among

MIGRATION = """
from django.db import migrations

class Migration(migrations.Migration):
    dependencies = {after}
    replaces = {replaces}
    operations = [migrations.CreateModel(name, []) for name in {made}]
"""
FIRST, SECOND = ("sessions", "0001_weir"), ("sessions", "0002_trap")


@pytest.fixture
def later_migrations(tmp_path, monkeypatch, settings):
    folder = tmp_path / "later_migrations"
    folder.mkdir()
    (folder / "__init__.py").touch()
    for name, after, replaces, made in (
        ("0001_weir", [], [], ["Weir"]),
        ("0002_trap", [FIRST], [], ["Trap"]),
        ("0001_squashed", [], [FIRST, SECOND], ["Weir", "Trap"]),
    ):
        (folder / f"{name}.py").write_text(MIGRATION.format(after=after, replaces=replaces, made=made))
    monkeypatch.syspath_prepend(tmp_path)
    settings.MIGRATION_MODULES = {"sessions": folder.name}
    yield folder
    for name in [name for name in sys.modules if name.startswith(folder.name)]:
        del sys.modules[name]


def models_after(applied):
    loader = MigrationLoader(None)
    targets = targets_among(loader, applied, "The backup")
    return {name for _, name in loader.project_state(targets).models}


def test_a_backup_from_half_way_through_a_squash_gets_its_own_schema(later_migrations):
    assert models_after([FIRST]) == {"weir"}


def test_a_backup_opens_after_the_squashed_migrations_are_deleted(later_migrations):
    for _, name in (FIRST, SECOND):
        (later_migrations / f"{name}.py").unlink()
    assert models_after([FIRST, SECOND]) == {"weir", "trap"}
