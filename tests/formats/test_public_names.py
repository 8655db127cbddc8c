"""A program written against a release keeps working. The promises were recorded by running that release."""

import functools
import importlib

import pytest

from tests.formats import surface
from tests.formats.freeze import SAMPLES, promised

_BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(params=sorted(path.name for path in SAMPLES.iterdir()))
def then(request):
    return promised(request.param)


def test_every_module_can_still_be_imported(then):
    assert all(map(importlib.import_module, then["modules"]))


def test_an_old_name_gives_the_very_same_objects():
    from weirlog.analysis.kinds import kinds
    from weirlog.installation import configuration
    from weirlog.installation.backups.saving import save_backup

    assert importlib.import_module("weirlog.home") is configuration
    assert importlib.import_module("weirlog.backups.saving").save_backup is save_backup
    assert importlib.import_module("weirlog.analysis.kinds.two_event").KIND is kinds()["two_event"]
    with pytest.raises(ModuleNotFoundError):
        importlib.import_module("weirlog.backups.no_such_module")


def test_public_names_take_the_parameters_that_they_did(then):
    # A package's names include its modules once they are imported, as they were for the record.
    list(map(importlib.import_module, then["modules"]))
    for module, names in then["names"].items():
        for name, before in names.items():
            item = functools.reduce(getattr, name.split("."), importlib.import_module(module))
            if before is not None:
                assert accepts_the_same_calls(before, surface.parameters_of(item)), f"{module}.{name}"


def accepts_the_same_calls(before, now):
    old, new = ({name: is_optional for name, _, is_optional in each} for each in (before, now))
    old_order, new_order = (
        [name for name, kind, _ in each if kind in _BY_POSITION] for each in (before, now)
    )
    required = {name for name, is_optional in new.items() if not is_optional}
    return (
        old.keys() <= new.keys()
        and new_order[: len(old_order)] == old_order
        and all(old.get(name) is False for name in required)
    )


def test_commands_routes_and_settings_stay(then):
    now = surface.commands()
    for command, flags in then["commands"].items():
        assert set(flags) <= set(now[command]), command
    assert set(then["routes"]) <= set(surface.routes())
    assert set(then["settings"]) <= set(surface.setting_names())
